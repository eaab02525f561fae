//go:build !noasm

// The routines of logistic.go, two lanes at a time. R8 points to the table of
// constants, R0 to the total, and R4 counts bytes. V6 to V9 are scratch.

#include "go_asm.h"
#include "textflag.h"
#include "neon_arm64.h"

#define CONSTANT(offset, v) ADD $(offset), R8, R9; VLD1R (R9), [v.D2]

// PAIR_OF loads the coefficients k and k + 1.
#define PAIR_OF(c, k, even, odd) ADD $(c+8*k), R8, R9; VLD2R (R9), [even.D2, odd.D2]

// TWO_TERMS is a step of Horner's rule in x² = V6. The sum lands on the
// coefficient, so the even and odd parts move between two pairs of registers.
#define TWO_TERMS(c, k, oldEven, oldOdd, even, odd) \
	PAIR_OF(c, k, even, odd); \
	VFMLA V6.D2, oldEven.D2, even.D2; \
	VFMLA V6.D2, oldOdd.D2, odd.D2

#define FOUR_TERMS(c, k) TWO_TERMS(c, (k+2), V16, V17, V7, V8); TWO_TERMS(c, k, V7, V8, V16, V17)

// END_POLYNOMIAL takes the ten lowest terms and leaves the value in V7.
#define END_POLYNOMIAL(c, x) \
	FOUR_TERMS(c, 6); \
	FOUR_TERMS(c, 2); \
	TWO_TERMS(c, 0, V16, V17, V7, V8); \
	VFMLA x.D2, V8.D2, V7.D2

// EXP_NEGATIVE replaces V1 by its exponential.
#define EXP_NEGATIVE \
	CONSTANT(constants_floor, V9); \
	MAX2(9, 1, 1); \
	CONSTANT(constants_rounder, V3); \
	VMOV  V3.B16, V2.B16; \
	CONSTANT(constants_log2e, V9); \
	VFMLA V9.D2, V1.D2, V2.D2; \
	SUB2(3, 2, 3); \
	CONSTANT(constants_ln2High, V9); \
	VFMLS V9.D2, V3.D2, V1.D2; \
	CONSTANT(constants_ln2Low, V9); \
	VFMLS V9.D2, V3.D2, V1.D2; \
	VSHL  $52, V2.D2, V2.D2; \
	MUL2(1, 1, 6); \
	PAIR_OF(constants_exp, 10, V16, V17); \
	END_POLYNOMIAL(constants_exp, V1); \
	VFMLA V6.D2, V7.D2, V1.D2; \
	VFMLA V2.D2, V1.D2, V2.D2; \
	VMOV  V2.B16, V1.B16

// LOG1P_UNIT sets V2 = log(1 + V1).
#define LOG1P_UNIT \
	CONSTANT(constants_two, V9); \
	ADD2(9, 1, 2); \
	DIV2(2, 1, 2); \
	MUL2(2, 2, 3); \
	MUL2(3, 3, 6); \
	PAIR_OF(constants_log, 14, V16, V17); \
	FOUR_TERMS(constants_log, 10); \
	END_POLYNOMIAL(constants_log, V3); \
	VFMLA V3.D2, V7.D2, V9.D2; \
	MUL2(9, 2, 2)

// X_LOG_X replaces p, whose register has the given number, by p·log p.
#define X_LOG_X(p, number) \
	VUSHR $52, p.D2, V4.D2; \
	CONSTANT(constants_twoTo52, V9); \
	VORR  V9.B16, V4.B16, V4.B16; \
	CONSTANT(constants_bias, V9); \
	SUB2(9, 4, 4); \
	CONSTANT(constants_fraction, V9); \
	VAND  V9.B16, p.B16, V1.B16; \
	VORR  V10.B16, V1.B16, V1.B16; \
	SUB2(10, 1, 1); \
	LOG1P_UNIT; \
	CONSTANT(constants_ln2, V9); \
	VFMLA V9.D2, V4.D2, V2.D2; \
	MUL2(2, number, number)

// ADD_TO_TOTAL adds V2 to the lanes that these elements have in their block.
#define ADD_TO_TOTAL \
	AND   $63, R4, R5; \
	ADD   R0, R5; \
	FMOVQ Total_sum(R5), F6; \
	ADD2(2, 6, 7); \
	FMOVQ F7, Total_sum(R5); \
	SUB2(6, 7, 8); \
	SUB2(8, 7, 7); \
	SUB2(7, 6, 6); \
	SUB2(8, 2, 8); \
	ADD2(8, 6, 6); \
	FMOVQ Total_lost(R5), F7; \
	ADD2(7, 6, 6); \
	FMOVQ F6, Total_lost(R5); \
	ADD   $16, R4

#define LOAD_TOTAL \
	MOVD total+0(FP), R0; \
	MOVD $·table(SB), R8; \
	CONSTANT(constants_one, V10); \
	MOVD ZR, R4

// func logisticNEON(total *Total, z, labels []float64)
TEXT ·logisticNEON(SB), NOSPLIT, $0-56
	LOAD_TOTAL
	MOVD  z_base+8(FP), R1
	MOVD  z_len+16(FP), R3
	MOVD  labels_base+32(FP), R2
	VMOVI $0, V11.B16
	CONSTANT(constants_sign, V12)
	CONSTANT(constants_minusOne, V13)
	B     test

loop:
	VLD1   (R1), [V0.D2]
	VLD1.P 16(R2), [V5.D2]
	MUL2(5, 0, 0) // the margin
	VORR   V12.B16, V0.B16, V1.B16
	EXP_NEGATIVE
	LOG1P_UNIT
	MIN2(11, 0, 3)
	SUB2(3, 2, 2)
	ADD_TO_TOTAL
	VAND   V12.B16, V0.B16, V0.B16
	VEOR   V13.B16, V0.B16, V0.B16
	MAX2(1, 0, 0)
	ADD2(10, 1, 1)
	DIV2(1, 0, 0) // σ(−margin)
	MUL2(5, 0, 0)
	NEG2(0, 0)
	VST1.P [V0.D2], 16(R1)

test:
	SUBS $2, R3
	BGE  loop
	RET

// func entropyNEON(total *Total, r []float64, scale float64)
TEXT ·entropyNEON(SB), NOSPLIT, $0-40
	LOAD_TOTAL
	MOVD  r_base+8(FP), R1
	MOVD  r_len+16(FP), R3
	FMOVD scale+32(FP), F11
	VDUP  V11.D[0], V11.D2
	B     test

loop:
	VLD1.P 16(R1), [V0.D2]
	ABS2(0, 0)
	MUL2(11, 0, 0)
	SUB2(0, 10, 5)
	X_LOG_X(V0, 0)
	X_LOG_X(V5, 5)
	ADD2(5, 0, 2)
	NEG2(2, 2)
	ADD_TO_TOTAL

test:
	SUBS $2, R3
	BGE  loop
	RET
