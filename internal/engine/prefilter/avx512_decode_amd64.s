//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "avx512_amd64.h"

// The AVX-512 kernel that turns text into keys.

CONST(bytesC0, 0xC0C0C0C0)
CONST(bytes20, 0x20202020)
CONST(bytes1A, 0x1A1A1A1A)
CONST(bytes01, 0x01010101)
CONST(bytesA, 0x61616161)
CONST(nextBytes, 0x00000102)
CONST(nextPair, 0x01020102)
CONST(weights6, 0x40014001)
CONST(bytes3F, 0x3F3F3F3F)
CONST(payload, 0x001F3F3F)
CONST(weights8, 0x00014001)
CONST(weights16, 0x10000001)
CONST(leadHigh, 0x00800000)
CONST(leadLong, 0x00200000)
CONST(words7FF, 0x07FF07FF)
CONST(low7, 0x7F)
CONST(low16, 0xFFFF)
CONST(position, 0x8000003F)
CONST(slowKey, 31)
CONST(minKey, 32)
CONST(lastLetter, 0x7A)
CONST(firstHighByte, ((const_firstIdeograph>>8)*0x01010101))
CONST(highByteCount, ((const_ideographs>>8)*0x01010101))

DATA eachBit<>+0(SB)/8, $0x8040201008040201
GLOBL eachBit<>(SB), RODATA|NOPTR, $8

// OFFSETS turns the 16 position bytes in x into offsets in z. The top bit of a
// position byte becomes midWord.
#define OFFSETS(x, z) \
	VPMOVSXBD   x, z; \
	VPANDD.BCST position<>(SB), z, z; \
	VPADDD      blockOffset, z, z

#define window       DI
#define textBytes    SI
#define textLen      R8
#define textPos      R9  // Window.pos
#define keyCount     R10 // Window.count
#define reading      R11 // zero for Exact
#define keyTable     R13
#define laneLimit    R12 // 1 shifted by the most characters that a step can take
#define charStarts   R14 // a bit for each byte of the block that starts a character
#define byteCount    CX  // bytes of the block that this step takes
#define blockBytes   Z0
#define blockBytesY  Y0
#define positions    Z1  // a byte for each key: where in the block its character starts
#define positionsY   Y1
#define positionsX   X1
#define blockOffset  Z15 // the offset of the block, in each dword
#define blockOffsetX X15
#define laneNumbers  Z16 // 0 to 63
#define firstLead    Z22 // 0xC0, the lowest lead byte
#define rareBytes    K7  // not empty once a folded reading has met one of rareASCII
#define unfolded     R9  // once all is read: the first key that may be an ideograph as it was written
#define lowBytes     Z6  // of 64 keys
#define highBytes    Z7  // the same, less that of firstIdeograph

// END_AT_LAST_START cuts a whole block of valid text off before its last character, which may be incomplete.
// It reads the last four bytes again, so that the next step need not wait for the vector unit.
#define END_AT_LAST_START(done) \
	CMPQ   byteCount, $64; \
	JLT    done; \
	MOVL   60(textBytes)(textPos*1), AX; \
	LEAL   (AX)(AX*1), BX; \
	ANDNL  AX, BX, AX; \
	MOVL   $0x80808080, BX; \
	ANDNL  BX, AX, AX; \
	LZCNTL AX, AX; \
	SHRL   $3, AX; \
	NOTQ   AX; \
	ADDQ   AX, byteCount; \
done:

// NOTE_RARE_ASCII takes the address of the everydayTables.
#define NOTE_RARE_ASCII(tables) \
	VPERMB  everydayTables_rareASCII(tables), blockBytes, Z2; \
	VPCMPUB $EQUAL, blockBytes, Z2, K3; \
	KORQ    K3, rareBytes, rareBytes

// FOLDS_1 leaves in z the byte that each key picks from one row of everydayTables.folds, which is at AX. K4 has the
// top bits of lowBytes. The others choose among 2 and 4 rows from that one on, by the bits of the row's number in
// K5 and K6.
#define FOLDS_1(row, z) \
	VMOVDQU64 everydayTables_folds+256*(row)(AX), z; \
	VMOVDQU64 everydayTables_folds+256*(row)+128(AX), Z14; \
	VPERMT2B  everydayTables_folds+256*(row)+64(AX), lowBytes, z; \
	VPERMT2B  everydayTables_folds+256*(row)+192(AX), lowBytes, Z14; \
	VMOVDQU8  Z14, K4, z

#define FOLDS_2(row, z) \
	FOLDS_1(row, z); \
	FOLDS_1(row+1, Z13); \
	VMOVDQU8 Z13, K5, z

#define FOLDS_4(row, z) \
	FOLDS_2(row, z); \
	FOLDS_2(row+2, Z12); \
	VMOVDQU8 Z12, K6, z

// ROW_BIT leaves in k one bit of the number of each key's row.
#define ROW_BIT(bit, k) \
	VPSLLW   $(4-bit), highBytes, Z14; \
	VPMOVB2M Z14, k

// func decodeAVX512(w *Window, text, table string) (resume int)
//
// It loads 64 bytes at a time, masked at the end of the text, and takes either
// the ASCII that they start with or their first characters: 32 for Exact and for
// everyday Chinese in Plain, and else the 16 of one gather.
TEXT ·decodeAVX512(SB), NOSPLIT, $0-48
	MOVQ         w+0(FP), window
	MOVQ         text_base+8(FP), textBytes
	MOVQ         text_len+16(FP), textLen
	MOVQ         table_base+24(FP), keyTable
	MOVQ         Window_pos(window), textPos
	MOVQ         Window_count(window), keyCount
	MOVBLZX      Window_reading(window), reading
	VMOVDQU64    ·vec+vectors_iota(SB), laneNumbers
	VPBROADCASTD bytesC0<>(SB), firstLead
	KXORQ        rareBytes, rareBytes, rareBytes
	MOVL         $1<<16, laneLimit
	MOVQ         $1<<32, AX
	TESTL        reading, reading
	CMOVQEQ      AX, laneLimit

block:
	PREFETCHT0 256(textBytes)(textPos*1)
	MOVQ       textLen, byteCount
	SUBQ       textPos, byteCount
	CMPQ       byteCount, $64
	JLT        tail
	MOVL       $64, byteCount
	VMOVDQU8   (textBytes)(textPos*1), blockBytes
	JMP        loaded

tail:
	MOVQ       $-1, AX
	BZHIQ      byteCount, AX, AX
	KMOVQ      AX, K1
	VMOVDQU8.Z (textBytes)(textPos*1), K1, blockBytes

loaded:
	// A block that starts with enough ASCII takes the path for bytes. In Plain, any other is first tried as
	// everyday Chinese. The rest go to mixed.
	MOVQ         textPos, AX
	SUBQ         Window_base(window), AX
	VPBROADCASTD AX, blockOffset
	VMOVDQA64    laneNumbers, positions
	VPMOVB2M     blockBytes, K2
	KMOVQ        K2, DX
	TESTQ        DX, DX
	JZ           plainASCII
	CMPL         reading, $const_Loose
	JNE          few
	TESTB        $1, DX
	JNZ          mixed
	JMP          someASCII

few:
	TESTW DX, DX
	JZ    someASCII
	CMPB  Window_gathers(window), $0
	JNE   mixed

	// Look each character up by its three bytes, in Z0, Z2 and Z3. Unless all that are not ASCII have three, and are
	// ideographs or everyday noise, the block goes to mixed.
	MOVQ      ·everyday(SB), BX
	NOTE_RARE_ASCII(BX)
	VPCMPUB   $AT_LEAST, firstLead, blockBytes, K3 // lead bytes
	VMOVDQU64 everydayTables_nextLane(BX), Z2
	VMOVDQU64 everydayTables_thirdLane(BX), Z3
	VPERMB    blockBytes, Z2, Z2
	VPERMB    blockBytes, Z3, Z3
	VPERMB    everydayTables_classes(BX), blockBytes, Z4
	VPERMB    everydayTables_classes+64(BX), Z2, Z5
	VPERMB    everydayTables_classes+128(BX), Z3, Z6
	VPANDD    Z4, Z5, Z5
	VPTESTNMB Z5, Z6, K3, K6                       // leads of other characters
	KMOVQ     K3, AX
	XORQ      AX, DX
	LEAQ      (AX)(AX*1), BX
	SHLQ      $2, AX
	ORQ       BX, AX                               // where continuation bytes must be
	CMPQ      AX, DX
	JNE       mixed
	KMOVQ     K6, AX
	SHLQ      $2, AX                               // a lead in the last two bytes is the next block's
	JNZ       mixed

	// ASCII is folded by permutation. What has a key is that and the ideographs, and must fit the lanes.
	VMOVDQU64    ·asciiKeys(SB), Z5
	VPERMT2B     ·asciiKeys+64(SB), blockBytes, Z5
	VPBROADCASTD bytes20<>(SB), Z6
	VMOVDQU8     Z4, K2, Z5
	VPCMPUB      $AT_LEAST, Z6, Z5, K4
	KXORQ        K2, K3, K6 // continuation bytes
	KANDNQ       K4, K6, K4
	KMOVQ        K4, DX
	POPCNTQ      DX, AX
	CMPL         AX, $32
	JGT          mixed
	END_AT_LAST_START(everydayEnd)
	BZHIQ        byteCount, DX, DX
	POPCNTQ      DX, DX

	// Squeeze the rest out, and join the bytes of each key.
	VPBLENDMB   blockBytes, Z5, K2, Z7
	VPCOMPRESSB Z7, K4, Z7
	VPCOMPRESSB Z2, K4, Z2
	VPCOMPRESSB Z3, K4, Z3
	VPCOMPRESSB positions, K4, positions
	VPMOVB2M    Y7, K1
	VPMOVZXBW   Y7, Z7
	VPMOVZXBW   Y2, Z2
	VPMOVZXBW   Y3, Z4
	VPSLLW      $10, Z2, Z2
	VPSLLW      $10, Z4, Z4
	VPSHLDW     $6, Z2, Z7, Z2
	VMOVDQA64   Z7, Z3
	VPSHLDW     $6, Z4, Z2, K1, Z3
	MOVB        $1, Window_hasUnfolded(window)

	// A leet symbol is noise too, but where it may be must be noted.
	KNOTQ    K2, K2
	VPCMPUB  $LESS, Z6, Z5, K2, K2
	VPTESTMB Z5, Z5, K2, K2
	KORTESTQ K2, K2
	JZ       storeWords
	LEAQ     (textPos)(byteCount*1), AX
	MOVQ     AX, Window_leetEnd(window)
	MOVQ     $0, Window_leetStart(window)
	JMP      storeWords

someASCII:
	// Cut the block off at its first byte that is not ASCII.
	TZCNTQ     DX, byteCount
	TESTL      byteCount, byteCount
	JZ         emoji
	MOVQ       $-1, AX
	BZHIQ      byteCount, AX, AX
	KMOVQ      AX, K1
	VMOVDQU8.Z blockBytes, K1, blockBytes

plainASCII:
	MOVQ  byteCount, DX
	TESTL reading, reading
	JZ    store
	MOVQ  ·everyday(SB), BX
	NOTE_RARE_ASCII(BX)

	// Set the top bit of the position of each byte that follows a letter and may be skipped there.
	VPORD.BCST   bytes20<>(SB), blockBytes, Z2
	VPBROADCASTD bytesA<>(SB), Z3
	VPBROADCASTD bytes1A<>(SB), Z4
	VPSUBB       Z3, Z2, Z2
	VPCMPUB      $LESS, Z4, Z2, K3
	KSHIFTLQ     $1, K3, K3
	MOVQ         Window_skips(window), AX
	VMOVDQU64    MidWordSkips_flags(AX), Z3
	VPERMT2B     MidWordSkips_flags+64(AX), blockBytes, Z3
	VPADDB       Z3, positions, K3, positions

	CMPL reading, $const_Loose
	JEQ  loose

	// Fold by permutation, and widen the range in which the window has seen leet symbols.
	LEAQ         ·asciiKeys(SB), AX
	ADDQ         Window_asciiTable(window), AX
	VMOVDQU64    (AX), Z2
	VPERMT2B     64(AX), blockBytes, Z2
	VPBROADCASTD bytes20<>(SB), Z3
	VPCMPUB      $AT_LEAST, Z3, Z2, K4 // keys
	VPTESTMB     Z2, Z2, K3            // keys and leet symbols
	KXORQ        K3, K4, K3
	KMOVQ        K3, AX
	LZCNTQ       AX, DX
	LEAQ         64(textPos), BX
	SUBQ         DX, BX
	TESTQ        AX, AX
	CMOVQEQ      Window_leetEnd(window), BX
	MOVQ         BX, Window_leetEnd(window)
	TZCNTQ       AX, DX
	ADDQ         textPos, DX
	MOVQ         Window_leetStart(window), BX
	TESTQ        AX, AX
	CMOVQEQ      BX, DX
	CMPQ         BX, DX
	CMOVQLT      BX, DX
	MOVQ         DX, Window_leetStart(window)
	JMP          squeeze

loose:
	// Keep each key that differs from that of the byte before.
	VMOVDQU64    ·asciiKeys+128(SB), Z2
	VPERMT2B     ·asciiKeys+192(SB), blockBytes, Z2
	VPBROADCASTD bytes01<>(SB), Z3
	VPSUBB       Z3, laneNumbers, Z3
	VPERMB       Z2, Z3, Z3
	MOVWLZX      Window_lastKey(window), AX
	XORL         BX, BX
	CMPL         AX, $128
	CMOVLCC      BX, AX
	MOVL         $1, BX
	KMOVQ        BX, K3
	VPBROADCASTB AX, K3, Z3
	VPTESTMB     Z2, Z2, K3
	VPCMPUB      $NOT_EQUAL, Z3, Z2, K3, K4
	LEAQ         -1(textPos)(byteCount*1), AX
	MOVBLZX      (textBytes)(AX*1), AX
	LEAQ         ·asciiKeys+128(SB), BX
	MOVBLZX      (BX)(AX*1), AX
	MOVW         AX, Window_lastKey(window)

squeeze:
	// Squeeze out what has no key.
	VPCOMPRESSB Z2, K4, blockBytes
	VPCOMPRESSB positions, K4, positions
	KMOVQ       K4, DX
	POPCNTQ     DX, DX

store:
	// Widen the bytes to keys and their positions to offsets. All 64 are stored, and DX of them count.
	VPMOVZXBW     blockBytesY, Z2
	VEXTRACTI64X4 $1, blockBytes, Y3
	VPMOVZXBW     Y3, Z3
	VMOVDQU64     Z2, Window_keys(window)(keyCount*2)
	VMOVDQU64     Z3, Window_keys+64(window)(keyCount*2)
	VEXTRACTI32X4 $1, positions, X3
	VEXTRACTI32X4 $2, positions, X4
	VEXTRACTI32X4 $3, positions, X5
	OFFSETS(positionsX, Z2)
	OFFSETS(X3, Z3)
	OFFSETS(X4, Z4)
	OFFSETS(X5, Z5)
	VMOVDQU64     Z2, Window_offsets(window)(keyCount*4)
	VMOVDQU64     Z3, Window_offsets+64(window)(keyCount*4)
	VMOVDQU64     Z4, Window_offsets+128(window)(keyCount*4)
	VMOVDQU64     Z5, Window_offsets+192(window)(keyCount*4)
	JMP           next

mixed:
	// Find the last start of a character with nothing amiss before it. Past the
	// end of the text every zero byte is a start.
	MOVB     $1, Window_sawRare(window)
	VPCMPB   $AT_LEAST, firstLead, blockBytes, K1 // where characters start
	VPCMPUB  $AT_LEAST, firstLead, blockBytes, K3 // lead bytes
	KMOVQ    K1, charStarts
	VPERMB.Z ·vec+vectors_leadKind(SB), blockBytes, K3, Z2
	VPMOVB2M Z2, K4                               // leads that are left to Go
	VPADDB   Z2, Z2, Z2
	VPMOVB2M Z2, K5                               // leads of three bytes
	KMOVQ    K3, AX
	KMOVQ    K5, BX
	KMOVQ    K4, DX
	ADDQ     AX, AX
	SHLQ     $2, BX
	ORQ      BX, AX                               // where continuation bytes must be
	XORQ     charStarts, AX
	NOTQ     AX
	ADDQ     DX, DX
	ORQ      DX, AX                               // faults
	JNZ      faulty
	TESTL    reading, reading
	JNZ      sound

	// In Exact, all the characters before that start mostly fit the lanes.
	END_AT_LAST_START(exactEnd)
	BZHIQ   byteCount, charStarts, DX
	POPCNTQ DX, DX
	CMPL    DX, $32
	JLE     counted

sound:
	// Take the characters before that start, but no more than there are lanes for.
	LZCNTQ  charStarts, AX
	XORL    $63, AX
	PDEPQ   charStarts, laneLimit, DX
	TZCNTQ  DX, DX
	CMPQ    AX, byteCount
	CMOVQLT AX, byteCount
	CMPQ    DX, byteCount
	CMOVQLT DX, byteCount
	BZHIQ   byteCount, charStarts, DX
	POPCNTQ DX, DX

counted:
	VPCOMPRESSB positions, K1, positions
	TESTL       reading, reading
	JNZ         fold

	// Put the lead byte in each word of Z3, and the payload of the next two in Z2.
	VPMOVZXBW    positionsY, Z4
	VPERMB       blockBytes, Z4, Z3
	VPSLLW       $8, Z4, Z2
	VPORD        Z4, Z2, Z2
	VPADDD.BCST  nextPair<>(SB), Z2, Z2
	VPERMB       blockBytes, Z2, Z2
	VPANDD.BCST  bytes3F<>(SB), Z2, Z2
	VPBROADCASTD weights6<>(SB), Z5
	VPMADDUBSW   Z5, Z2, Z2
	VPSLLW       $8, Z3, Z3
	VPSLLW       $2, Z3, Z5
	VPMOVW2M     Z3, K2 // not ASCII
	VPMOVW2M     Z5, K3 // three bytes, if not ASCII
	VPSLLW       $4, Z2, Z2
	VPSRLW       $8, Z3, Z3
	VPSHLDW      $6, Z2, Z3, Z5
	VPANDD.BCST  words7FF<>(SB), Z5, Z5
	VPSHLDW      $12, Z2, Z3, K3, Z5
	VMOVDQU16    Z5, K2, Z3

storeWords:
	VMOVDQU64     Z3, Window_keys(window)(keyCount*2)
	VEXTRACTI32X4 $1, positions, X3
	VPMOVZXBD     positionsX, Z2
	VPMOVZXBD     X3, Z3
	VPADDD        blockOffset, Z2, Z2
	VPADDD        blockOffset, Z3, Z3
	VMOVDQU64     Z2, Window_offsets(window)(keyCount*4)
	VMOVDQU64     Z3, Window_offsets+64(window)(keyCount*4)
	JMP           next

fold:
	// Put three bytes in each dword and join their payloads.
	VMOVDQU64      ·vec+vectors_spread(SB), Z2
	VPERMB         positions, Z2, Z2
	VPADDD.BCST    nextBytes<>(SB), Z2, Z2
	VPERMB         blockBytes, Z2, Z2
	VPTESTNMD.BCST leadHigh<>(SB), Z2, K2
	VPTESTNMD.BCST leadLong<>(SB), Z2, K3
	VPANDD.BCST    payload<>(SB), Z2, Z3
	VPBROADCASTD   weights8<>(SB), Z4
	VPBROADCASTD   weights16<>(SB), Z5
	VPMADDUBSW     Z4, Z3, Z3
	VPMADDWD       Z5, Z3, Z3
	VPSRLD         $6, Z3, K3, Z3
	VPSRLD         $16, Z2, Z2
	VPANDD.BCST    low7<>(SB), Z2, K2, Z3
	VPMOVZXBD      positionsX, Z4
	VPADDD         blockOffset, Z4, Z4

	// Fold, and squeeze the noise out.
	MOVL         $0xFFFF, AX
	BZHIL        DX, AX, AX
	KMOVW        AX, K1
	VPXORD       Z2, Z2, Z2
	VPGATHERDD   (keyTable)(Z3*2), K1, Z2
	VPANDD.BCST  low16<>(SB), Z2, Z3
	VPCMPUD.BCST $AT_LEAST, minKey<>(SB), Z3, K4
	VPTESTMD     Z3, Z3, K3
	CMPL         reading, $const_Loose
	JEQ          looseGlyphs
	KXORW        K3, K4, K3
	KORTESTW     K3, K3
	JNZ          unusual

folded:
	VPCOMPRESSD Z3, K4, Z3
	VPCOMPRESSD Z4, K4, Z4
	KMOVW       K4, DX
	POPCNTL     DX, DX
	VPMOVDW     Z3, Y3
	VMOVDQU     Y3, Window_keys(window)(keyCount*2)
	VMOVDQU64   Z4, Window_offsets(window)(keyCount*4)

next:
	// The block gave DX keys.
	ADDQ DX, keyCount
	ADDQ byteCount, textPos
	CMPQ textPos, textLen
	JGE  refuse
	CMPQ keyCount, Window_maxKeys(window)
	JLT  block

refuse:
	// Go is to read at least the next character.
	MOVL $1, byteCount

out:
	KORTESTQ rareBytes, rareBytes
	SETNE    AX
	ORB      AX, Window_sawRare(window)

	ADDQ textPos, byteCount
	MOVQ textPos, Window_pos(window)
	MOVQ Window_count(window), unfolded
	MOVQ keyCount, Window_count(window)
	MOVQ byteCount, resume+40(FP)
	CMPB Window_hasUnfolded(window), $0
	JEQ  done
	MOVB $0, Window_hasUnfolded(window)
	MOVQ ·everyday(SB), AX

findFolds:
	// Find the ideographs among 64 keys that are not their own keys. There are 12 rows to choose from.
	VPADDB       laneNumbers, laneNumbers, lowBytes
	VPORD.BCST   bytes01<>(SB), lowBytes, highBytes
	VMOVDQU64    Window_keys(window)(unfolded*2), Z2
	VMOVDQU64    Window_keys+64(window)(unfolded*2), Z3
	VPERMI2B     Z3, Z2, lowBytes
	VPERMI2B     Z3, Z2, highBytes
	VPBROADCASTD firstHighByte<>(SB), Z2
	VPBROADCASTD highByteCount<>(SB), Z3
	VPSUBB       Z2, highBytes, highBytes
	VPCMPUB      $LESS, Z3, highBytes, K1
	VPMOVB2M     lowBytes, K4
	ROW_BIT(0, K5)
	ROW_BIT(1, K6)
	ROW_BIT(2, K2)
	ROW_BIT(3, K3)
	FOLDS_4(0, Z8)
	FOLDS_4(4, Z9)
	FOLDS_4(8, Z10)
	VMOVDQU8     Z9, K2, Z8
	VMOVDQU8     Z10, K3, Z8
	VPBROADCASTQ eachBit<>(SB), Z2
	VPERMB       Z2, highBytes, Z2
	VPTESTMB     Z2, Z8, K1, K1
	KMOVQ        K1, DX
	MOVQ         keyCount, BX
	SUBQ         unfolded, BX
	MOVL         $64, CX
	CMPQ         BX, CX
	CMOVQGT      CX, BX
	BZHIQ        BX, DX, DX
	JZ           nextFolds

foldOne:
	TZCNTQ  DX, BX
	ADDQ    unfolded, BX
	MOVWLZX Window_keys(window)(BX*2), CX
	MOVWLZX (keyTable)(CX*2), CX
	CMPL    CX, $32
	JLT     rewind
	MOVW    CX, Window_keys(window)(BX*2)
	BLSRQ   DX, DX
	JNZ     foldOne

nextFolds:
	ADDQ $64, unfolded
	CMPQ unfolded, keyCount
	JLT  findFolds

done:
	VZEROUPPER
	RET

rewind:
	// The ideograph is noise, or has a SlowKey. Read the text again from there on, with gathers.
	MOVQ BX, keyCount
	MOVL Window_offsets(window)(BX*4), textPos
	ADDQ Window_base(window), textPos
	MOVB $1, Window_gathers(window)
	JMP  block

faulty:
	// Keep only the starts before the first fault. Unless the block has none after its first byte, go on.
	TZCNTQ AX, AX
	BZHIQ  AX, charStarts, charStarts
	CMPQ   charStarts, $1
	JHI    sound

emoji:
	// U+1F300 to U+1FAFF are too common in chat to leave to Go. All are noise.
	MOVB   $1, Window_sawRare(window)
	CMPL   reading, $const_Symbols
	JEQ    refuse
	LEAQ   4(textPos), AX
	CMPQ   AX, textLen
	JGT    refuse
	MOVL   (textBytes)(textPos*1), AX
	BSWAPL AX
	MOVL   AX, BX
	ANDL   $0xFFFFC0C0, BX
	CMPL   BX, $0xF09F8080
	JNE    refuse
	MOVL   $0x3F3F, BX
	PEXTL  BX, AX, AX
	LEAL   -0x300(AX), BX
	CMPL   BX, $0x800
	JCC    refuse
	MOVL   $4, byteCount
	XORL   DX, DX
	MOVW   DX, Window_lastKey(window)
	TESTL  reading, reading
	JNZ    next

	// Exact keeps them, as a pair of surrogates.
	MOVL  AX, BX
	SHRL  $10, BX
	ANDL  $0x3FF, AX
	SHLL  $16, AX
	ADDL  BX, AX
	ADDL  $0xDC00D83C, AX
	MOVL  AX, Window_keys(window)(keyCount*2)
	VMOVQ blockOffsetX, Window_offsets(window)(keyCount*4)
	MOVL  $2, DX
	JMP   next

looseGlyphs:
	// Without letters, digits and leet symbols, Loose reads as Plain does.
	VPCMPUD.BCST $AT_MOST, lastLetter<>(SB), Z3, K3, K3
	KORTESTW     K3, K3
	JNZ          out
	MOVW         $0, Window_lastKey(window)
	JMP          folded

unusual:
	// Go takes a block with a SlowKey. For a leet symbol it is enough to note where it may be.
	VPCMPUD.BCST $EQUAL, slowKey<>(SB), Z3, K3
	KORTESTW     K3, K3
	JNZ          out
	LEAQ         (textPos)(byteCount*1), AX
	MOVQ         AX, Window_leetEnd(window)
	MOVQ         $0, Window_leetStart(window)
	JMP          folded
