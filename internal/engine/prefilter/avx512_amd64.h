// What the AVX-512 kernels share. Operands are in Go's order, with the destination last. Each function
// names the registers that hold a value from step to step. The ones without a name are scratch.

// Predicates of VPCMP. They compare the second operand after the predicate with the first.
#define EQUAL     0
#define LESS      1
#define AT_MOST   2
#define NOT_EQUAL 4
#define AT_LEAST  5

// Truth tables of VPTERNLOGD, whose inputs are a, the destination, and then b and c from right to left.
#define NOT_ALL_EQUAL    0x7E
#define A_OR_B_AND_C     0xF8 // a | b&c
#define A_OR_B_BUT_NOT_C 0x54 // (a | b) &^ c

// Constants are broadcast from memory, which costs less than going through a register.
#define CONST(name, value) DATA name<>+0(SB)/4, $value; GLOBL name<>(SB), RODATA|NOPTR, $4
