grammar mistake;
sum[int base] returns [int value] : left=NUMBER '+ NUMBER # Add
  ;
NUMBER : [0-9+
  { unclosed
