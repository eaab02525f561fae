// The routines of dense.go for either register width.

#define STRIDE R8  // bytes from one row to the next
#define STRIDE3 R9 // three times that

#define LOAD_ROWS \
	MOVQ a+0(FP), SI; \
	MOVQ stride+8(FP), STRIDE; \
	SHLQ $3, STRIDE; \
	LEAQ (STRIDE)(STRIDE*2), STRIDE3

#define LOAD_WEIGHTS(r) \
	VBROADCASTSD (r), WEIGHT0; \
	VBROADCASTSD 8(r), WEIGHT1; \
	VBROADCASTSD 16(r), WEIGHT2; \
	VBROADCASTSD 24(r), WEIGHT3

#define UPDATE_LANES(offset, row, g) \
	VMOVUPD     offset(g), V9; \
	VFMADD231PD offset(row), WEIGHT0, V9; \
	VFMADD231PD offset(row)(STRIDE*1), WEIGHT1, V9; \
	VFMADD231PD offset(row)(STRIDE*2), WEIGHT2, V9; \
	VFMADD231PD offset(row)(STRIDE3*1), WEIGHT3, V9; \
	VMOVUPD     V9, offset(g)

// FOLD_SCORES leaves the four rows' totals in Y0.
#define FOLD_SCORES \
	FOLD_ROWS; \
	VPERM2F128 $0x20, Y2, Y0, Y4; \
	VPERM2F128 $0x31, Y2, Y0, Y5; \
	VPERM2F128 $0x20, Y3, Y1, Y6; \
	VPERM2F128 $0x31, Y3, Y1, Y7; \
	VADDPD     Y5, Y4, Y4; \
	VADDPD     Y7, Y6, Y6; \
	VHADDPD    Y6, Y4, Y0

// A prefetch never faults, so it may point past the matrix.
#define PREFETCH_ROWS(row) \
	PREFETCHT1 (row); \
	PREFETCHT1 (row)(STRIDE*1); \
	PREFETCHT1 (row)(STRIDE*2); \
	PREFETCHT1 (row)(STRIDE3*1)

// func scores(a *float64, stride int, x []float64, blocks []int32) (z quad)
TEXT SCORES(SB), NOSPLIT, $0-96
	LOAD_ROWS
	MOVQ x_base+16(FP), DX
	MOVQ blocks_base+40(FP), BX
	MOVQ blocks_len+48(FP), CX
	CLEAR_SUMS
	JMP  test

loop:
	MOVL (BX), AX
	LEAQ (SI)(AX*8), R10
	LEAQ (DX)(AX*8), R11
	LEAQ (R10)(STRIDE*4), R12
	PREFETCH_ROWS(R12)
	SCORE_BLOCK(R10, R11)
	ADDQ $4, BX

test:
	DECQ    CX
	JGE     loop
	FOLD_SCORES
	VMOVUPD Y0, z+64(FP)
	VZEROUPPER
	RET

// func update(a *float64, stride int, g []float64, r quad)
TEXT UPDATE(SB), NOSPLIT, $0-72
	LOAD_ROWS
	MOVQ g_base+16(FP), DI
	MOVQ g_len+24(FP), CX
	LEAQ r+40(FP), AX
	LOAD_WEIGHTS(AX)
	JMP  test

loop:
	UPDATE_BLOCK(SI, DI)
	ADDQ $64, SI
	ADDQ $64, DI

test:
	SUBQ $const_block, CX
	JGE  loop
	VZEROUPPER
	RET

// func fused(a *float64, stride int, x []float64, behind *float64, g []float64, r quad) (z quad)
TEXT FUSED(SB), NOSPLIT, $0-136
	LOAD_ROWS
	MOVQ x_base+16(FP), DX
	MOVQ x_len+24(FP), CX
	MOVQ behind+40(FP), BX
	MOVQ g_base+48(FP), DI
	CLEAR_SUMS
	LEAQ r+72(FP), AX
	LOAD_WEIGHTS(AX)
	LEAQ (SI)(STRIDE*4), R12
	JMP  test

loop:
	PREFETCH_ROWS(R12)
	ADDQ $64, R12
	SCORE_BLOCK(SI, DX)
	UPDATE_BLOCK(BX, DI)
	ADDQ $64, SI
	ADDQ $64, DX
	ADDQ $64, BX
	ADDQ $64, DI

test:
	SUBQ    $const_block, CX
	JGE     loop
	FOLD_SCORES
	VMOVUPD Y0, z+104(FP)
	VZEROUPPER
	RET
