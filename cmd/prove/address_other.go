//go:build !linux

package main

import "math"

func addressRoom() uint64 { return math.MaxUint64 }
