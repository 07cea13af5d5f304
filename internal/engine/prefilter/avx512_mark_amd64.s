//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "avx512_amd64.h"

// The AVX-512 kernels that mark keys: by the Bloom filter, and by the sieve.

CONST(low16, 0xFFFF)
CONST(low11, 0x7FF)
CONST(one, 1)
CONST(twoBits, const_twoBits)
CONST(letterZ, 0x007A007A)
CONST(sieveWord, (const_sieveWord*0x10001))
CONST(sieveBit, (const_sieveBit*0x10001))
CONST(words01, 0x00010001)
CONST(ascii, 128)
CONST(notASCIIPair, const_notASCIIPair)
CONST(mixWord, const_mixWord)
CONST(mixASCII, const_mixASCII)
CONST(mixTwo, const_mixTwo)
CONST(mixThree, const_mixThree)
CONST(mixFour, const_mixFour)

// LACKING leaves in hash the bits of threeBits(hash) that each lane of words lacks.
#define LACKING(hash) \
	VPSRLD     $27, hash, Z8; \
	VPROLVD    hash, oneBit, hash; \
	VPROLVD    Z8, bitPair, Z8; \
	VPTERNLOGD $A_OR_B_BUT_NOT_C, words, Z8, hash

#define window         DI
#define bloomWords     SI
#define keyIndex       R9  // the first key of this step
#define singles        R10 // Bloom.singles, which may be nil
#define anyMarks       R11 // all marks so far, ORed together
#define nextMarks      R12 // where the marks of this step go
#define markable       R8  // Window.markable
#define tripleStart    R13 // Window.tripleStart
#define tripleEnd      R14 // Window.tripleEnd
#define laneCount      CX  // keys in this step
#define liveLanes      K1  // a bit for each of those
#define firstPair      Z4  // a key and the next, in each dword
#define secondPair     Z3  // the two after those
#define words          Z7  // the word of the filter for each key
#define hashShift      Z15 // Bloom.shift
#define oneBit         Z20
#define bitPair        Z21 // twoBits
#define fewSinglesLow  Z22 // Bloom.fewSingles
#define fewSinglesHigh Z23

#define mixedSinglesLow  Z24 // Bloom.mixedSingles
#define mixedSinglesHigh Z25

// func markAVX512(b *Bloom, w *Window) bool
//
// Bloom.mark for 16 keys at a time.
TEXT ·markAVX512(SB), NOSPLIT, $0-17
	MOVQ         b+0(FP), AX
	MOVQ         w+8(FP), window
	MOVQ         Bloom_words(AX), bloomWords
	MOVQ         Bloom_singles(AX), singles
	VPBROADCASTD Bloom_shift(AX), hashShift
	VMOVDQU64    Bloom_fewSingles(AX), fewSinglesLow
	VMOVDQU64    Bloom_fewSingles+64(AX), fewSinglesHigh
	VMOVDQU64    Bloom_mixedSingles(AX), mixedSinglesLow
	VMOVDQU64    Bloom_mixedSingles+64(AX), mixedSinglesHigh
	VPBROADCASTD one<>(SB), oneBit
	VPBROADCASTD twoBits<>(SB), bitPair
	MOVQ         Window_markable(window), markable
	LEAQ         Window_marks(window), nextMarks
	XORL         keyIndex, keyIndex
	XORL         anyMarks, anyMarks
	TESTQ        markable, markable
	JZ           done
	MOVQ         markable, tripleStart
	XORL         tripleEnd, tripleEnd

keys:
	MOVQ      markable, laneCount
	SUBQ      keyIndex, laneCount
	MOVL      $16, AX
	CMPQ      laneCount, AX
	CMOVQGT   AX, laneCount
	MOVL      $0xFFFF, AX
	BZHIL     laneCount, AX, AX
	KMOVW     AX, liveLanes
	VPMOVZXWD Window_keys(window)(keyIndex*2), Z0
	VPMOVZXWD Window_keys+2(window)(keyIndex*2), Z1
	VPMOVZXWD Window_keys+4(window)(keyIndex*2), Z2
	VPMOVZXWD Window_keys+6(window)(keyIndex*2), secondPair
	VPSLLD    $16, Z1, firstPair
	VPSLLD    $16, secondPair, secondPair
	VPORD     Z0, firstPair, firstPair
	VPORD     Z2, secondPair, secondPair

	// Note the first and the last ASCII key that comes three times in a row.
	VPTERNLOGD      $NOT_ALL_EQUAL, Z0, Z2, Z1
	VPTERNLOGD.BCST $A_OR_B_AND_C, notASCIIPair<>(SB), Z0, Z1
	VPTESTNMD       Z1, Z1, liveLanes, K2
	KORTESTW        K2, K2
	JNZ             triple

hash:
	// Load the word of each place, and test it for an entry of two keys, of three, and of more.
	VPANDD.BCST    low16<>(SB), secondPair, Z2
	VPTESTNMD.BCST notASCIIPair<>(SB), firstPair, K2
	VPMULLD.BCST   mixWord<>(SB), firstPair, Z5
	VPMINUD.BCST   ascii<>(SB), Z2, Z6
	VPMULLD.BCST   mixASCII<>(SB), Z6, Z6
	VPADDD         Z6, Z5, K2, Z5
	VPSRLVD        hashShift, Z5, Z5
	KXNORW         K0, K0, K3
	VPXORD         words, words, words
	VPGATHERDD     (bloomWords)(Z5*4), K3, words
	VPMULLD.BCST   mixTwo<>(SB), firstPair, Z5
	VPMULLD.BCST   mixThree<>(SB), Z2, Z2
	VPMULLD.BCST   mixFour<>(SB), secondPair, secondPair
	VPADDD         Z5, Z2, Z2
	VPADDD         Z5, secondPair, secondPair
	LACKING(Z5)
	LACKING(Z2)
	LACKING(secondPair)
	VPMINUD        Z2, Z5, Z5
	VPMINUD        secondPair, Z5, Z5
	VPTESTNMD      Z5, Z5, K2
	TESTQ          singles, singles
	JZ             probed

	// Add the keys that are entries by themselves. The small forms in registers spare most blocks the gather.
	VPSLLD       $16, firstPair, Z2
	VPMULLD.BCST mixWord<>(SB), Z2, Z2
	VPSRLD       $(const_mixedSingleShift+5), Z2, Z6
	VPSRLD       $const_mixedSingleShift, Z2, Z2
	VPROLVD      Z2, oneBit, Z2
	VPERMI2D     mixedSinglesHigh, mixedSinglesLow, Z6
	VPTESTMD     Z2, Z6, K3

	VPSRLD      $5, firstPair, Z5
	VPROLVD     firstPair, oneBit, firstPair
	VMOVDQA64   Z5, Z6
	VPERMI2D    fewSinglesHigh, fewSinglesLow, Z6
	VPTESTMD    firstPair, Z6, K3, K3
	KORTESTW    K3, K3
	JZ          probed
	VPANDD.BCST low11<>(SB), Z5, Z5
	VPXORD      words, words, words
	VPGATHERDD  (singles)(Z5*4), K3, words
	VPTESTMD    firstPair, words, K3
	KORW        K3, K2, K2

probed:
	// Leave out the middle of words, whose offsets have the top bit set, and store 16 marks.
	VMOVDQU32 Window_offsets(window)(keyIndex*4), Z0
	VPMOVD2M  Z0, K3
	KANDNW    liveLanes, K3, liveLanes
	KANDW     liveLanes, K2, K2
	KMOVW     K2, AX
	MOVW      AX, (nextMarks)
	ORL       AX, anyMarks
	ADDQ      $2, nextMarks
	ADDQ      $16, keyIndex
	CMPQ      keyIndex, markable
	JLT       keys

	MOVQ tripleStart, Window_tripleStart(window)
	MOVQ tripleEnd, Window_tripleEnd(window)

done:
	TESTQ anyMarks, anyMarks
	SETNE ret+16(FP)
	VZEROUPPER
	RET

triple:
	KMOVW   K2, AX
	LZCNTL  AX, DX
	LEAQ    32(keyIndex), tripleEnd
	SUBQ    DX, tripleEnd
	TZCNTL  AX, DX
	ADDQ    keyIndex, DX
	CMPQ    DX, tripleStart
	CMOVQLT DX, tripleStart
	JMP     hash

#undef window
#undef bloomWords
#undef keyIndex
#undef singles
#undef anyMarks
#undef nextMarks
#undef markable
#undef tripleStart
#undef tripleEnd
#undef laneCount
#undef liveLanes
#undef firstPair
#undef secondPair
#undef words
#undef hashShift
#undef oneBit
#undef bitPair
#undef fewSinglesLow
#undef fewSinglesHigh
#undef mixedSinglesLow
#undef mixedSinglesHigh

// HASH takes the keys at a distance into the hashes of two halves of 32 keys.
#define HASH(distance) \
	VPADDW  Window_keys+2*distance(window)(keyIndex*2), wordHashA, wordHashA; \
	VPADDW  Window_keys+2*distance+64(window)(keyIndex*2), wordHashB, wordHashB; \
	VPADDW  Window_keys+2*distance(window)(keyIndex*2), bitHashA, bitHashA; \
	VPADDW  Window_keys+2*distance+64(window)(keyIndex*2), bitHashB, bitHashB; \
	VPMULLW wordFactor, wordHashA, wordHashA; \
	VPMULLW wordFactor, wordHashB, wordHashB; \
	VPMULLW bitFactor, bitHashA, bitHashA; \
	VPMULLW bitFactor, bitHashB, bitHashB

// STACK takes in one more key and probes the stack for entries of that many.
#define STACK(distance, table, done) \
	HASH(distance); \
	MOVL    sieve_height+4*distance(theSieve), CX; \
	TESTL   CX, CX; \
	JZ      done; \
	VPSRLW  $12, bitHashA, inStackA; \
	VPSRLW  $12, bitHashB, inStackB; \
	VPSLLVW inStackA, oneBit, inStackA; \
	VPSLLVW inStackB, oneBit, inStackB; \
table: \
	VPBROADCASTD (nextMultiplier), Z8; \
	VMOVDQU64    (nextTable), Z9; \
	VMOVDQU64    64(nextTable), Z10; \
	VPMULHUW     Z8, wordHashA, Z11; \
	VPMULHUW     Z8, wordHashB, Z12; \
	VPERMI2W     Z10, Z9, Z11; \
	VPERMI2W     Z10, Z9, Z12; \
	VPANDD       Z11, inStackA, inStackA; \
	VPANDD       Z12, inStackB, inStackB; \
	ADDQ         $128, nextTable; \
	ADDQ         $4, nextMultiplier; \
	DECL         CX; \
	JNZ          table; \
	VPORD        inStackA, inAnyStackA, inAnyStackA; \
	VPORD        inStackB, inAnyStackB, inAnyStackB; \
done:

#define window     DI
#define theSieve   SI
#define markable   R8  // Window.markable
#define keyIndex   R9  // the first key of this step
#define anyMarks   R11 // all marks so far, ORed together
#define nextMarks  R12 // where the marks of this step go
#define liveLanes  R13 // a bit for each key of this step that may get a mark
#define nextTable  BX
#define wordFactor Z16 // sieveWord
#define bitFactor  Z17 // sieveBit
#define oneBit     Z18

// These hold from the label probe on. A is the first 32 keys of a step, and B the rest.
#define nextMultiplier DX
#define wordHashA      Z0
#define wordHashB      Z1
#define bitHashA       Z2
#define bitHashB       Z3
#define inStackA       Z4 // each key's bit, while every table of this stack has it
#define inStackB       Z5
#define inAnyStackA    Z6
#define inAnyStackB    Z7

// func siftAVX512(s *sieve, w *Window) bool
//
// It marks 64 keys at a time, in two halves.
TEXT ·siftAVX512(SB), NOSPLIT, $0-17
	MOVQ         s+0(FP), theSieve
	MOVQ         w+8(FP), window
	VPBROADCASTD sieveWord<>(SB), wordFactor
	VPBROADCASTD sieveBit<>(SB), bitFactor
	VPBROADCASTD words01<>(SB), oneBit
	MOVQ         Window_markable(window), markable
	LEAQ         Window_marks(window), nextMarks
	XORL         keyIndex, keyIndex
	XORL         anyMarks, anyMarks

keys:
	MOVQ    markable, CX
	SUBQ    keyIndex, CX
	MOVL    $64, AX
	CMPQ    CX, AX
	CMOVQGT AX, CX
	MOVQ    $-1, liveLanes
	BZHIQ   CX, liveLanes, liveLanes
	CMPB    Window_reading(window), $const_Exact
	JEQ     probe

	// Note the last letter that comes three times in a row.
	VMOVDQU64    Window_keys(window)(keyIndex*2), Z0
	VMOVDQU64    Window_keys+64(window)(keyIndex*2), Z1
	VPBROADCASTD letterZ<>(SB), Z2
	VPSUBUSW     Z2, Z0, Z3
	VPSUBUSW     Z2, Z1, Z4
	VMOVDQU64    Window_keys+2(window)(keyIndex*2), Z5
	VMOVDQU64    Window_keys+66(window)(keyIndex*2), Z6
	VPTERNLOGD   $NOT_ALL_EQUAL, Window_keys+4(window)(keyIndex*2), Z5, Z0
	VPTERNLOGD   $NOT_ALL_EQUAL, Window_keys+68(window)(keyIndex*2), Z6, Z1
	VPORD        Z3, Z0, Z0
	VPORD        Z4, Z1, Z1
	VPTESTNMW    Z0, Z0, K1
	VPTESTNMW    Z1, Z1, K2
	KUNPCKDQ     K1, K2, K1
	KMOVQ        K1, AX
	ANDQ         liveLanes, AX
	LZCNTQ       AX, DX
	LEAQ         64(keyIndex), CX
	SUBQ         DX, CX
	TESTQ        AX, AX
	CMOVQEQ      Window_tripleEnd(window), CX
	TZCNTQ       AX, DX
	ADDQ         keyIndex, DX
	CMPQ         Window_tripleEnd(window), $0
	CMOVQNE      Window_tripleStart(window), DX
	MOVQ         CX, Window_tripleEnd(window)
	TESTQ        CX, CX
	CMOVQEQ      CX, DX
	MOVQ         DX, Window_tripleStart(window)

	// Leave out the keys in the middle of a word.
	VPXORD   Z2, Z2, Z2
	VPCMPD   $AT_MOST, Window_offsets(window)(keyIndex*4), Z2, K1
	VPCMPD   $AT_MOST, Window_offsets+64(window)(keyIndex*4), Z2, K2
	VPCMPD   $AT_MOST, Window_offsets+128(window)(keyIndex*4), Z2, K3
	VPCMPD   $AT_MOST, Window_offsets+192(window)(keyIndex*4), Z2, K4
	KUNPCKWD K1, K2, K1
	KUNPCKWD K3, K4, K3
	KUNPCKDQ K1, K3, K1
	KMOVQ    K1, AX
	ANDQ     AX, liveLanes

probe:
	MOVQ   sieve_tables(theSieve), nextTable
	LEAQ   sieve_multipliers(theSieve), nextMultiplier
	VPXORD wordHashA, wordHashA, wordHashA
	VPXORD wordHashB, wordHashB, wordHashB
	VPXORD bitHashA, bitHashA, bitHashA
	VPXORD bitHashB, bitHashB, bitHashB
	VPXORD inAnyStackA, inAnyStackA, inAnyStackA
	VPXORD inAnyStackB, inAnyStackB, inAnyStackB
	STACK(0, table1, done1)
	STACK(1, table2, done2)
	STACK(2, table3, done3)
	STACK(3, table4, done4)
	CMPQ   sieve_height+16(theSieve), $0 // the last two heights
	JEQ    probed
	STACK(4, table5, done5)
	STACK(5, table6, done6)

probed:
	VPTESTMW inAnyStackA, inAnyStackA, K1
	VPTESTMW inAnyStackB, inAnyStackB, K2
	KUNPCKDQ K1, K2, K1
	KMOVQ    K1, AX
	ANDQ     liveLanes, AX
	MOVQ     AX, (nextMarks)
	ORQ      AX, anyMarks
	ADDQ     $8, nextMarks
	ADDQ     $64, keyIndex
	CMPQ     keyIndex, markable
	JLT      keys

	TESTQ anyMarks, anyMarks
	SETNE ret+16(FP)
	VZEROUPPER
	RET
