#!/bin/bash
set -eu
files=(*.txt "my notes" # a list
  $'tab\t')

count() {
  local total=$(( (1 << $#) + 2 )) name=${1:-"}"}
  for file in "${files[@]}"; do
    [[ $file =~ ^(a|b)#$ && -f `echo "$file"` ]] || continue
    echo "$(case $file in (*.txt | x) echo ')' ;; esac)" a#b 2>&1 | wc -l
  done
}

cat <<FIRST <<-'SECOND' >out.txt
Hello, $USER: $(date +%F) isn't late
FIRST
	$not expanded
	SECOND
diff <(count a) \
  out.txt # compare
