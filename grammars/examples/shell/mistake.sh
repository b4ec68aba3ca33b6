echo done)
echo "today is $(date"
