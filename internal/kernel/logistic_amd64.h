// The routines of logistic.go for either register width. R8 points to the table
// of constants, DI to the total, and AX counts bytes. V6 to V9 are scratch.

#define CONSTANT(offset, v) VBROADCASTSD (offset)(R8), v

// APPLY sets dst = src op constant.
#define APPLY(op, offset, src, dst) CONSTANT(offset, V9); op V9, src, dst

// A polynomial in x keeps its even part in V7, its odd part in V8, and x² in V6.
#define BEGIN_POLYNOMIAL(c, k, x) \
	VMULPD x, x, V6; \
	CONSTANT(c+8*k, V7); \
	CONSTANT(c+8*k+8, V8)

#define TWO_TERMS(c, k) \
	APPLY(VFMADD213PD, c+8*k, V6, V7); \
	APPLY(VFMADD213PD, c+8*k+8, V6, V8)

#define END_POLYNOMIAL(c, x) \
	TWO_TERMS(c, 8); \
	TWO_TERMS(c, 6); \
	TWO_TERMS(c, 4); \
	TWO_TERMS(c, 2); \
	TWO_TERMS(c, 0); \
	VFMADD231PD x, V8, V7

// EXP_NEGATIVE replaces V1 by its exponential. VMAXPD passes on a NaN in the
// operand that is written first.
#define EXP_NEGATIVE \
	CONSTANT(constants_floor, V9); \
	VMAXPD      V1, V9, V1; \
	CONSTANT(constants_rounder, V3); \
	VMOVAPD     V3, V2; \
	APPLY(VFMADD231PD, constants_log2e, V1, V2); \
	VSUBPD      V3, V2, V3; \
	APPLY(VFNMADD231PD, constants_ln2High, V3, V1); \
	APPLY(VFNMADD231PD, constants_ln2Low, V3, V1); \
	VPSLLQ      $52, V2, V2; \
	BEGIN_POLYNOMIAL(constants_exp, 10, V1); \
	END_POLYNOMIAL(constants_exp, V1); \
	VFMADD231PD V6, V7, V1; \
	VFMADD213PD V2, V2, V1

// LOG1P_UNIT sets V2 = log(1 + V1).
#define LOG1P_UNIT \
	APPLY(VADDPD, constants_two, V1, V2); \
	VDIVPD V2, V1, V2; \
	VMULPD V2, V2, V3; \
	BEGIN_POLYNOMIAL(constants_log, 14, V3); \
	TWO_TERMS(constants_log, 12); \
	TWO_TERMS(constants_log, 10); \
	END_POLYNOMIAL(constants_log, V3); \
	APPLY(VFMADD213PD, constants_two, V3, V7); \
	VMULPD V7, V2, V2

// X_LOG_X replaces p by p·log p.
#define X_LOG_X(p) \
	VPSRLQ $52, p, V4; \
	APPLY(VORPD, constants_twoTo52, V4, V4); \
	APPLY(VSUBPD, constants_bias, V4, V4); \
	APPLY(VANDPD, constants_fraction, p, V1); \
	APPLY(VORPD, constants_one, V1, V1); \
	VSUBPD V9, V1, V1; \
	LOG1P_UNIT; \
	APPLY(VFMADD231PD, constants_ln2, V4, V2); \
	VMULPD V2, p, p

// ADD_TO_TOTAL adds V2 to the lanes that these elements have in their block.
#define ADD_TO_TOTAL \
	MOVQ    AX, BX; \
	ANDQ    $63, BX; \
	VMOVUPD Total_sum(DI)(BX*1), V6; \
	VADDPD  V2, V6, V7; \
	VMOVUPD V7, Total_sum(DI)(BX*1); \
	VSUBPD  V6, V7, V8; \
	VSUBPD  V8, V7, V7; \
	VSUBPD  V7, V6, V6; \
	VSUBPD  V8, V2, V8; \
	VADDPD  V8, V6, V6; \
	VADDPD  Total_lost(DI)(BX*1), V6, V6; \
	VMOVUPD V6, Total_lost(DI)(BX*1)

#define LOAD_TOTAL \
	MOVQ total+0(FP), DI; \
	LEAQ ·table(SB), R8; \
	CONSTANT(constants_sign, V10); \
	XORQ AX, AX

// func logistic(total *Total, z, labels []float64)
TEXT LOGISTIC(SB), NOSPLIT, $0-56
	LOAD_TOTAL
	MOVQ   z_base+8(FP), SI
	MOVQ   z_len+16(FP), CX
	MOVQ   labels_base+32(FP), DX
	SHLQ   $3, CX
	VXORPD X11, X11, X11
	JMP    test

loop:
	VMOVUPD (DX)(AX*1), V5
	VMULPD  (SI)(AX*1), V5, V0 // the margin
	VORPD   V10, V0, V1
	EXP_NEGATIVE
	LOG1P_UNIT
	VMINPD  V11, V0, V3
	VSUBPD  V3, V2, V2
	ADD_TO_TOTAL
	VANDPD  V10, V0, V0
	APPLY(VXORPD, constants_minusOne, V0, V0)
	VMAXPD  V1, V0, V0
	APPLY(VADDPD, constants_one, V1, V1)
	VDIVPD  V1, V0, V0         // σ(−margin)
	VMULPD  V5, V0, V0
	VXORPD  V10, V0, V0
	VMOVUPD V0, (SI)(AX*1)
	ADDQ    $WIDTH, AX

test:
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET

// func entropy(total *Total, r []float64, scale float64)
TEXT ENTROPY(SB), NOSPLIT, $0-40
	LOAD_TOTAL
	MOVQ         r_base+8(FP), SI
	MOVQ         r_len+16(FP), CX
	VBROADCASTSD scale+32(FP), V11
	SHLQ         $3, CX
	JMP          test

loop:
	VANDNPD (SI)(AX*1), V10, V0
	VMULPD  V11, V0, V0
	CONSTANT(constants_one, V5)
	VSUBPD  V0, V5, V5
	X_LOG_X(V0)
	X_LOG_X(V5)
	VADDPD  V5, V0, V2
	VXORPD  V10, V2, V2
	ADD_TO_TOTAL
	ADDQ    $WIDTH, AX

test:
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET
