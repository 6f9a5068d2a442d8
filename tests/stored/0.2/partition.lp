\ setpart: names are percent-encoded
Minimize
 cost: + 4.5 day%20shift + 3 %3Dlate + 8 long
Subject To
 %3007: + %3Dlate + long = 1
 K%C3%B6ln: + day%20shift + long = 1
 a%3A1: + day%20shift = 1
Binaries
 day%20shift %3Dlate long
End
