//go:build !amd64 || purego

package disguise

// allow is allowInGo, since there is no other kernel.
func (x *classIndex) allow(cells []cell, first int, starts []int32) int {
	return x.allowInGo(cells, first, starts)
}
