Creator "a graph [ in a string"
# A comment
graph
[
  directed 1
  edge [ source 1 target 2 id 9 ]
  node [ id 1 label "twin ]" graphics [ id 7 x 1.5 ] ]
  node [ id 2 label "twin ]" ]
  node [ id 3 ] node [ id 4 ] node [ id 5 ]
  edge [ source 3 target 1 ]
  edge [ source 2 target 3 ]
  edge [ source 3 target 4 ]
]
