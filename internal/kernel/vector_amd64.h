// The routines of vector.go for either register width.

// CLEAR_SUMS zeroes V0 to V7, at their whole width.
#define CLEAR_SUMS \
	VXORPD X0, X0, X0; VXORPD X1, X1, X1; VXORPD X2, X2, X2; VXORPD X3, X3, X3; \
	VXORPD X4, X4, X4; VXORPD X5, X5, X5; VXORPD X6, X6, X6; VXORPD X7, X7, X7

// FOLD_ALL leaves the total of the partial sums in X0.
#define FOLD_ALL \
	FOLD_WIDE; \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPD       X1, X0, X0; \
	VHADDPD      X0, X0, X0

#define ADD_PRODUCT(offset, sum) VMOVUPD offset(SI), V8; VFMADD231PD offset(DI), V8, sum
#define ADD_ELEMENT(offset, sum) VADDPD offset(SI), sum, sum

// func dot(x, y []float64) float64
TEXT DOT(SB), NOSPLIT, $0-56
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ y_base+24(FP), DI
	CLEAR_SUMS
	JMP  test

loop:
	EACH_SUM(ADD_PRODUCT)
	ADDQ $256, SI
	ADDQ $256, DI

test:
	SUBQ   $const_wide, CX
	JGE    loop
	FOLD_ALL
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

// func sum(x []float64) float64
TEXT SUM(SB), NOSPLIT, $0-32
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	CLEAR_SUMS
	JMP  test

loop:
	EACH_SUM(ADD_ELEMENT)
	ADDQ $256, SI

test:
	SUBQ   $const_wide, CX
	JGE    loop
	FOLD_ALL
	VMOVSD X0, ret+24(FP)
	VZEROUPPER
	RET

// func axpby(dst, x, y []float64, a, b float64)
TEXT AXPBY(SB), NOSPLIT, $0-88
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	MOVQ         y_base+48(FP), DX
	VBROADCASTSD a+72(FP), V1
	VBROADCASTSD b+80(FP), V2
	XORQ         AX, AX
	JMP          test
	PCALIGN      $64

loop:
	VMULPD      (DX)(AX*8), V2, V0
	VFMADD231PD (SI)(AX*8), V1, V0
	VMOVUPD     V0, (DI)(AX*8)
	ADDQ        $(WIDTH/8), AX

test:
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET

// func combine(dst, x, y, z []float64, a, b float64)
TEXT COMBINE(SB), NOSPLIT, $0-112
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	MOVQ         y_base+48(FP), DX
	MOVQ         z_base+72(FP), BX
	VBROADCASTSD a+96(FP), V1
	VBROADCASTSD b+104(FP), V2
	XORQ         AX, AX
	JMP          test
	PCALIGN      $64

loop:
	VMOVUPD     (SI)(AX*8), V0
	VFMADD231PD (DX)(AX*8), V1, V0
	VFMADD231PD (BX)(AX*8), V2, V0
	VMOVUPD     V0, (DI)(AX*8)
	ADDQ        $(WIDTH/8), AX

test:
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET
