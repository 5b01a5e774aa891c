A triangle with a tail                                                  paw
             2             1             1             0
psa                        5             5             4             0
(6I2)           (4I1)
 1 3 4 5 5 5
2334
