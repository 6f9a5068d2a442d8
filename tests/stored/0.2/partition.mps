* setpart: names are percent-encoded
NAME          setpart
ROWS
 N  cost
 E  007
 E  Köln
 E  a:1
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    day%20shift  cost      4.5
    day%20shift  Köln     1
    day%20shift  a:1       1
    =late     cost      3
    =late     007       1
    long      cost      8
    long      007       1
    long      Köln     1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS1      007       1
    RHS1      Köln     1
    RHS1      a:1       1
BOUNDS
 BV BND1      day%20shift
 BV BND1      =late
 BV BND1      long
ENDATA
