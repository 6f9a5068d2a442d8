* setpart: names are percent-encoded
NAME          setpart
ROWS
 N  cost
 G  007
 G  Köln
 G  a:1
 L  over%20time
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    day%20shift  cost      4.5
    day%20shift  Köln     1
    day%20shift  a:1       1
    =late     cost      3
    =late     007       1
    =late     over%20time  0.25
    long      cost      8
    long      007       1
    long      Köln     1
    long      over%20time  2.5
    MARKER    'MARKER'                 'INTEND'
    extra     cost      0.5
    extra     over%20time  -1
RHS
    RHS1      007       3
    RHS1      Köln     2
    RHS1      a:1       1
    RHS1      over%20time  1.5
BOUNDS
 LO BND1      day%20shift  0
 UP BND1      day%20shift  5
 LO BND1      =late     1
 UP BND1      =late     5
 LO BND1      long      0
 UP BND1      long      5
 LO BND1      extra     -2
 PL BND1      extra
ENDATA
