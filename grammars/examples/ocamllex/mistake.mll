rule token = parse
  | 'ab'        { PAIR }
  | ['0'-'9']+  { NUMBER (* a comment that never ends }
