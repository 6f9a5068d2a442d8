\ setpart: names are percent-encoded
Maximize
 cost: + 4.5 day%20shift + 3 %3Dlate + 8 long - 2
Subject To
 %3007: + %3Dlate + long >= 1
 K%C3%B6ln: + day%20shift + long <= 1
 a%3A1: + day%20shift = 1
 number_of_sets: + day%20shift + %3Dlate + long >= 1
 number_of_sets_upper: + day%20shift + %3Dlate + long <= 2
Binaries
 day%20shift %3Dlate long
End
