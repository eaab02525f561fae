//go:build !noasm

// AVX2: a block of eight lanes is two registers.

#include "go_asm.h"
#include "textflag.h"

#define WIDTH 32
#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define V10 Y10
#define V11 Y11

#define DOT ·dotAVX2
#define SUM ·sumAVX2
#define AXPBY ·axpbyAVX2
#define COMBINE ·combineAVX2
#define SCORES ·scoresAVX2
#define UPDATE ·updateAVX2
#define FUSED ·fusedAVX2
#define LOGISTIC ·logisticAVX2
#define ENTROPY ·entropyAVX2

// Y0 to Y7 hold four blocks of partial sums.
#define CLEAR_SUMS VZEROALL

// EACH_SUM applies op(offset, register) to four consecutive blocks.
#define EACH_SUM(op) \
	op(0, Y0); op(32, Y1); op(64, Y2); op(96, Y3); \
	op(128, Y4); op(160, Y5); op(192, Y6); op(224, Y7)

// FOLD_ROWS leaves each row's partial sums folded to four in Y0 to Y3.
#define FOLD_ROWS \
	VADDPD Y4, Y0, Y0; \
	VADDPD Y5, Y1, Y1; \
	VADDPD Y6, Y2, Y2; \
	VADDPD Y7, Y3, Y3

// FOLD_WIDE leaves the 32 partial sums folded to four in Y0.
#define FOLD_WIDE \
	FOLD_ROWS; \
	VADDPD Y2, Y0, Y0; \
	VADDPD Y3, Y1, Y1; \
	VADDPD Y1, Y0, Y0

#define SCORE_LANES(offset, row, x, sum0, sum1, sum2, sum3) \
	VMOVUPD     offset(x), Y8; \
	VFMADD231PD offset(row), Y8, sum0; \
	VFMADD231PD offset(row)(STRIDE*1), Y8, sum1; \
	VFMADD231PD offset(row)(STRIDE*2), Y8, sum2; \
	VFMADD231PD offset(row)(STRIDE3*1), Y8, sum3

// SCORE_BLOCK multiplies a block of x into the four rows that start at row.
#define SCORE_BLOCK(row, x) \
	SCORE_LANES(0, row, x, Y0, Y1, Y2, Y3); \
	SCORE_LANES(32, row, x, Y4, Y5, Y6, Y7)

#define WEIGHT0 Y12
#define WEIGHT1 Y13
#define WEIGHT2 Y14
#define WEIGHT3 Y15
#define UPDATE_BLOCK(row, g) UPDATE_LANES(0, row, g); UPDATE_LANES(32, row, g)

#include "vector_amd64.h"
#include "dense_amd64.h"
#include "logistic_amd64.h"
