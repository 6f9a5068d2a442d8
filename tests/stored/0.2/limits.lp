\ setpart: names are percent-encoded
Minimize
 cost: + 4.5 day%20shift + 3 %3Dlate + 8 long + 0.5 extra
Subject To
 %3007: + %3Dlate + long >= 3
 K%C3%B6ln: + day%20shift + long >= 2
 a%3A1: + day%20shift >= 1
 over%20time: + 0.25 %3Dlate + 2.5 long - 1 extra <= 1.5
Bounds
 0 <= day%20shift <= 5
 1 <= %3Dlate <= 5
 0 <= long <= 5
 -2 <= extra <= +inf
Generals
 day%20shift %3Dlate long
End
