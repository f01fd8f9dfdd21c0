# Writes a CNF whose models are the plays that a strategy loses, so it is
# unsatisfiable exactly if the strategy wins. docs/strategies.md shows its use:
#
#   awk -v answer=true -f counterplay.awk STRATEGY.aag FORMULA.qdimacs
#
# It fails if the strategy has a variable on the wrong side, or an output that
# depends on an input further inside.

function fail(why) {
	print "counterplay: " why > "/dev/stderr"
	failed = 1
	exit 2
}

function add(clause) { cnf[++clauses] = clause " 0" }

# The formula's variables keep their numbers. The nodes come after them.
function literal(signal) { return (signal % 2 ? -1 : 1) * (variables + 1 + int(signal / 2)) }

function equate(x, signal) {
	add(x " " (-literal(signal)))
	add((-x) " " literal(signal))
}

function max(a, b) { return a > b ? a : b }

BEGIN { if (answer != "true" && answer != "false") fail("give -v answer=true or -v answer=false") }

{ sub(/\r$/, "") }

NR == 1 {
	if ($1 != "aag" || $4 != 0) fail("the first file must be a strategy in ASCII AIGER")
	nodes = $2; inputs = $3; outputs = $5; gates = $6
	next
}

NR == FNR {
	if (NR <= 1 + inputs) input[NR - 2] = $1
	else if (NR <= 1 + inputs + outputs) output[NR - 2 - inputs] = $1
	else if (NR <= 1 + inputs + outputs + gates) { gate[++g] = $1; left[g] = $2; right[g] = $3 }
	else if (/^i[0-9]/) inputOf[$2] = input[substr($1, 2)]
	else if (/^o[0-9]/) outputOf[$2] = output[substr($1, 2)]
	next
}

/^[ \t]*c/ { next }
$1 == "p" { variables = $3 + 0; next }

$1 == "a" || $1 == "e" {
	blocks++
	for (i = 2; i < NF; i++) { level[$i] = blocks; universal[$i] = $1 == "a"; variables = max(variables, $i) }
	next
}

{
	for (i = 1; i <= NF; i++) {
		if ($i !~ /^-?[0-9]+$/) fail("line " FNR " of the formula is not plain QDIMACS")
		if ($i == 0) conjuncts++
		else { matrix[conjuncts + 0] = matrix[conjuncts + 0] " " $i; variables = max(variables, max($i, -$i)) }
	}
}

END {
	if (failed) exit 2
	add(literal(1))
	for (x in inputOf) { equate(x, inputOf[x]); depth[inputOf[x] / 2] = level[x] + 1 }
	for (i = 1; i <= g; i++) {
		if (gate[i] != 2 * (inputs + i) || max(left[i], right[i]) >= gate[i]) fail("the gates are not in order")
		add((-literal(gate[i])) " " literal(left[i]))
		add((-literal(gate[i])) " " literal(right[i]))
		add(literal(gate[i]) " " (-literal(left[i])) " " (-literal(right[i])))
		depth[gate[i] / 2] = max(depth[int(left[i] / 2)], depth[int(right[i] / 2)])
	}
	for (x = 1; x <= variables; x++) {
		wins = universal[x] + 0 != (answer == "true")
		if (wins ? x in inputOf : x in outputOf) fail("variable " x " is on the wrong side")
		if (!(x in outputOf)) continue
		if (depth[int(outputOf[x] / 2)] > level[x] + 0) fail("variable " x " depends on one further inside")
		equate(x, outputOf[x])
	}
	# The existential player loses if some clause is false, and the universal one if none is.
	last = variables + 1 + nodes
	for (i = 0; i < conjuncts; i++) {
		if (answer == "false") { add(matrix[i]); continue }
		last++
		for (k = split(matrix[i], literals, " "); k > 0; k--) add((-last) " " (-literals[k]))
	}
	print "p cnf", last, clauses + (answer == "true")
	for (i = 1; i <= clauses; i++) print cnf[i]
	if (answer == "true") {
		for (i = 0; i < conjuncts; i++) printf "%d ", last - i
		print 0
	}
}
