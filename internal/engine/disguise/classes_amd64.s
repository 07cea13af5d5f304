//go:build !purego

#include "textflag.h"
#include "go_asm.h"

#define table     DI  // classIndex.rows
#define place     SI  // its first cell
#define at        CX  // the number of that cell
#define end       DX  // the number after the last place
#define nextStart BX
#define short     Y15 // classIndex.short

// The rows of the four cells of a place, in bytes from the start of the table, and their even rows.
#define a       R8
#define b       R9
#define c       R10
#define d       R11
#define aItself R12
#define bItself R13
#define cItself R14
#define dItself R15

// ROWS loads the rows of a cell of the place.
#define ROWS(n, row, even) \
	MOVWLZX (n*cell__size+cell_row)(place), row; \
	MOVL    row, even; \
	ANDL    $~1, even; \
	IMUL3L  $classRow__size, row, row; \
	IMUL3L  $classRow__size, even, even

// func allowAVX2(x *classIndex, cells *cell, first int, starts []int32) int
//
// classIndex.allowInGo, with all the classes in one register.
TEXT ·allowAVX2(SB), NOSPLIT, $0-56
	MOVQ    x+0(FP), table
	MOVQ    cells+8(FP), place
	MOVQ    first+16(FP), at
	MOVQ    starts_base+24(FP), nextStart
	MOVQ    starts_len+32(FP), end
	ADDQ    at, end
	VMOVDQU classIndex_short(table), short
	ADDQ    $classIndex_rows, table
	ROWS(0, a, aItself)
	ROWS(1, b, bItself)
	ROWS(2, c, cItself)

next:
	// Y0 gets the classes that allow c as the third. That is all of them, unless tagsOnly is 1 and mayBeFiller 0.
	VPBROADCASTB (2*cell__size+cell_tagsOnly)(place), Y0
	VPBROADCASTB (2*cell__size+cell_mayBeFiller)(place), Y1
	VPMAXUB      Y0, Y1, Y0
	VPCMPEQB     Y0, Y1, Y0
	VPOR         classRow_third(table)(c*1), Y0, Y0
	VPOR         short, Y0, Y0

	// In order, then with a and b swapped, then with b and c.
	ROWS(3, d, dItself)
	VPOR    classRow_third(table)(dItself*1), Y0, Y1
	VPAND   classRow_first(table)(a*1), Y1, Y1
	VPAND   classRow_second(table)(b*1), Y1, Y1
	VPAND   classRow_first(table)(bItself*1), Y0, Y0
	VPAND   classRow_second(table)(aItself*1), Y0, Y0
	VMOVDQU classRow_first(table)(aItself*1), Y2
	VPAND   classRow_second(table)(cItself*1), Y2, Y2
	VPAND   classRow_third(table)(bItself*1), Y2, Y2
	VPOR    Y0, Y1, Y1
	VPOR    Y2, Y1, Y1

	// Store the place, and keep it unless no class allows it and both a and b are tagsOnly.
	MOVL   at, (nextStart)
	XORL   AX, AX
	VPTEST Y1, Y1
	SETEQ  AX
	ANDB   cell_tagsOnly(place), AX
	ANDB   (cell__size+cell_tagsOnly)(place), AX
	XORL   $1, AX
	LEAQ   (nextStart)(AX*4), nextStart

	MOVL b, a
	MOVL c, b
	MOVL d, c
	MOVL bItself, aItself
	MOVL cItself, bItself
	MOVL dItself, cItself
	ADDQ $cell__size, place
	INCQ at
	CMPQ at, end
	JLT  next

	SUBQ starts_base+24(FP), nextStart
	SHRQ $2, nextStart
	MOVQ nextStart, ret+48(FP)
	VZEROUPPER
	RET
