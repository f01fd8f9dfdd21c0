package plan

// Start is New with a budget.
var Start = start
