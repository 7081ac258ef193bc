s 6.5
v ash
v "New York"
v a,b
