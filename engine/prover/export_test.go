package prover

var LooksTooLarge = looksTooLarge
