# Reads the output of the tests for `make soak`. Totals their lines "problems: N name", and fails if a test did.

match($0, /problems: [0-9]+ /) {
	split(substr($0, RSTART), words, " ")
	problems += words[2]
	tests++
	printf "%8d %s\n", words[2], words[3]
	next
}
/^ *(=== |--- PASS|PASS$|\?|ok )/ { next }
/^ *(--- )?FAIL/ { failed = 1 }
{ print }
END {
	printf "%8d problems in %d tests%s\n", problems, tests, failed ? ", and some FAILED" : ""
	exit failed || !tests
}
