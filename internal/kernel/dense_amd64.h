// The routines of dense.go for either register width.

#define STRIDE R8  // bytes from one row of a group to the next
#define STRIDE3 R9 // three times that

#define LOAD_ROWS \
	MOVQ a+8(FP), SI; \
	MOVQ stride+16(FP), STRIDE; \
	SHLQ $3, STRIDE; \
	LEAQ (STRIDE)(STRIDE*2), STRIDE3

// SCORE_ROWS adds four rows times the lanes of x in V8 to their sums.
#define SCORE_ROWS(offset, row, sum0, sum1, sum2, sum3) \
	VFMADD231PD offset(row), V8, sum0; \
	VFMADD231PD offset(row)(STRIDE*1), V8, sum1; \
	VFMADD231PD offset(row)(STRIDE*2), V8, sum2; \
	VFMADD231PD offset(row)(STRIDE3*1), V8, sum3

// STORE_FOUR finishes four rows' sums from their last four lanes.
#define STORE_FOUR(sum0, sum1, sum2, sum3, offset) \
	VPERM2F128 $0x20, sum2, sum0, Y8; \
	VPERM2F128 $0x31, sum2, sum0, Y9; \
	VPERM2F128 $0x20, sum3, sum1, Y10; \
	VPERM2F128 $0x31, sum3, sum1, Y11; \
	VADDPD     Y9, Y8, Y8; \
	VADDPD     Y11, Y10, Y10; \
	VHADDPD    Y10, Y8, Y8; \
	VMOVUPD    Y8, offset(DI)

// func scores(z *group, a *float64, stride int, x []float64, spans []span)
TEXT SCORES(SB), NOSPLIT, $0-72
	LOAD_ROWS
	MOVQ z+0(FP), DI
	MOVQ x_base+24(FP), DX
	MOVQ $(const_Group/ROWS), R13

rows:
	MOVQ spans_base+48(FP), BX
	MOVQ spans_len+56(FP), CX
	CLEAR_SUMS
	JMP  test

span:
	MOVQ span_lo(BX), AX
	MOVQ span_hi(BX), R12
	ADDQ $span__size, BX
	LEAQ (SI)(AX*8), R10

block:
	SCORE_BLOCK
	ADDQ $64, R10
	ADDQ $const_block, AX
	CMPQ AX, R12
	JLT  block

test:
	DECQ CX
	JGE  span
	STORE_SCORES
	LEAQ (SI)(STRIDE*ROWS), SI
	ADDQ $(8*ROWS), DI
	DECQ R13
	JNE  rows
	VZEROUPPER
	RET

// UPDATE_ROWS adds four rows times their weights to the lanes of g in V8.
#define UPDATE_ROWS(row, weight0, weight1, weight2, weight3) \
	VFMADD231PD (row), weight0, V8; \
	VFMADD231PD (row)(STRIDE*1), weight1, V8; \
	VFMADD231PD (row)(STRIDE*2), weight2, V8; \
	VFMADD231PD (row)(STRIDE3*1), weight3, V8

// func update(r *group, a *float64, stride int, g []float64)
TEXT UPDATE(SB), NOSPLIT, $0-48
	LOAD_ROWS
	MOVQ         r+0(FP), AX
	MOVQ         g_base+24(FP), DI
	MOVQ         g_len+32(FP), CX
	VBROADCASTSD (AX), V0
	VBROADCASTSD 8(AX), V1
	VBROADCASTSD 16(AX), V2
	VBROADCASTSD 24(AX), V3
	VBROADCASTSD 32(AX), V4
	VBROADCASTSD 40(AX), V5
	VBROADCASTSD 48(AX), V6
	VBROADCASTSD 56(AX), V7
	JMP          test
	PCALIGN      $64

loop:
	LEAQ    (SI)(STRIDE*4), BX
	VMOVUPD (DI), V8
	UPDATE_ROWS(SI, V0, V1, V2, V3)
	UPDATE_ROWS(BX, V4, V5, V6, V7)
	VMOVUPD V8, (DI)
	ADDQ    $WIDTH, SI
	ADDQ    $WIDTH, DI

test:
	SUBQ $(WIDTH/8), CX
	JGE  loop
	VZEROUPPER
	RET
