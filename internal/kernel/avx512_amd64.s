//go:build !noasm

// AVX-512: a block of eight lanes is one register.

#include "go_asm.h"
#include "textflag.h"

#define WIDTH 64
#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V8 Z8
#define V9 Z9
#define V10 Z10
#define V11 Z11

#define DOT ·dotAVX512
#define SUM ·sumAVX512
#define AXPBY ·axpbyAVX512
#define COMBINE ·combineAVX512
#define SCORES ·scoresAVX512
#define UPDATE ·updateAVX512
#define FUSED ·fusedAVX512
#define LOGISTIC ·logisticAVX512
#define ENTROPY ·entropyAVX512

// Z0 to Z3 hold four blocks of partial sums.
#define CLEAR_SUMS \
	VXORPD X0, X0, X0; \
	VXORPD X1, X1, X1; \
	VXORPD X2, X2, X2; \
	VXORPD X3, X3, X3

// EACH_SUM applies op(offset, register) to four consecutive blocks.
#define EACH_SUM(op) op(0, Z0); op(64, Z1); op(128, Z2); op(192, Z3)

#define HALVE(z, y) VEXTRACTF64X4 $1, z, Y8; VADDPD Y8, y, y

// FOLD_WIDE leaves the 32 partial sums folded to four in Y0.
#define FOLD_WIDE \
	VADDPD Z2, Z0, Z0; \
	VADDPD Z3, Z1, Z1; \
	VADDPD Z1, Z0, Z0; \
	HALVE(Z0, Y0)

// FOLD_ROWS leaves each row's partial sums folded to four in Y0 to Y3.
#define FOLD_ROWS HALVE(Z0, Y0); HALVE(Z1, Y1); HALVE(Z2, Y2); HALVE(Z3, Y3)

// SCORE_BLOCK multiplies a block of x into the four rows that start at row.
#define SCORE_BLOCK(row, x) \
	VMOVUPD     (x), Z8; \
	VFMADD231PD (row), Z8, Z0; \
	VFMADD231PD (row)(STRIDE*1), Z8, Z1; \
	VFMADD231PD (row)(STRIDE*2), Z8, Z2; \
	VFMADD231PD (row)(STRIDE3*1), Z8, Z3

#define WEIGHT0 Z12
#define WEIGHT1 Z13
#define WEIGHT2 Z14
#define WEIGHT3 Z15
#define UPDATE_BLOCK(row, g) UPDATE_LANES(0, row, g)

#include "vector_amd64.h"
#include "dense_amd64.h"
#include "logistic_amd64.h"
