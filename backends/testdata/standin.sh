# What the stand-ins share. Each behaves as its solver did in the version that docs/backends.md
# names, and knows the answers for one instance. $STANDIN_DOES picks the behaviour:
# solve, refute, improve (it has a model when it is stopped) or search (it has none).

# leave CODE FORMAT prints an answer and exits.
leave() {
	printf "$2"
	exit "$1"
}

# refuse CODE MESSAGE reports a mistake and exits.
refuse() {
	echo "$2" >&2
	exit "$1"
}

# idle COMMAND waits for SIGTERM, and then runs the command. The command "-" dies of the signal.
idle() {
	trap "$1" TERM
	echo >"$READY"
	while :; do sleep 0.02; done
}
