package prefilter

import "slices"

// kernel names one implementation of decoding and marking.
type kernel uint8

const (
	pureGo kernel = iota
	avx2
	avx512
)

var (
	kernelNames = []string{pureGo: "go", avx2: "avx2", avx512: "avx512"}
	best        = bestKernel()
	active      = best
)

// Kernels names the kernels that this processor can run, the fastest first.
func Kernels() []string {
	names := slices.Clone(kernelNames[:best+1])
	slices.Reverse(names)
	return names
}

// Use makes the whole process use one of Kernels until restore is called. It is
// for tests and benchmarks, and must not run beside a scan.
func Use(name string) (restore func()) {
	i := slices.Index(kernelNames[:best+1], name)
	if i < 0 {
		panic("prefilter: this processor has no kernel " + name)
	}
	before := active
	active = kernel(i)
	return func() { active = before }
}

// UsesVectors reports whether the kernel in use has AVX2 at least. Other packages choose their own kernels by it.
func UsesVectors() bool { return active >= avx2 }
