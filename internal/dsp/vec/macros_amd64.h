// Every lane of y = bits.
#define SPLAT(bits, x, y) \
	MOVL         bits, AX; \
	VMOVD        AX, x; \
	VPBROADCASTD x, y

// y = the integers 0 to 7.
#define INDICES(x, y) \
	MOVQ      $0x0706050403020100, AX; \
	VMOVQ     AX, x; \
	VPMOVZXBD x, y
