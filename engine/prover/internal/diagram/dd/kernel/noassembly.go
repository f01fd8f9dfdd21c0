//go:build !amd64 || purego

package kernel

import "github.com/sumcert/sumcert/engine/internal/field"

func newMULXLoops(*portableLoops) loops { return nil }

func newVectorLoops(*field.Field) levelLoops { return nil }
