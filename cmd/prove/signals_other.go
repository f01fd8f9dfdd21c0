//go:build !unix

package main

import "os"

func moreSignals() []os.Signal { return nil }
