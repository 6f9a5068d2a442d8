* setpart: names are percent-encoded
NAME          setpart
OBJSENSE
    MAX
ROWS
 N  cost
 G  007
 L  Köln
 E  a:1
 L  number_of_sets
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    day%20shift  cost      4.5
    day%20shift  Köln     1
    day%20shift  a:1       1
    day%20shift  number_of_sets  1
    =late     cost      3
    =late     007       1
    =late     number_of_sets  1
    long      cost      8
    long      007       1
    long      Köln     1
    long      number_of_sets  1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS1      cost      2
    RHS1      007       1
    RHS1      Köln     1
    RHS1      a:1       1
    RHS1      number_of_sets  2
RANGES
    RNG1      number_of_sets  1
BOUNDS
 BV BND1      day%20shift
 BV BND1      =late
 BV BND1      long
ENDATA
