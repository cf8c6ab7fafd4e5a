// Written by `npm run fit`. Do not edit.
// Fitted to TU Wien's VMF1 and VMF3 zenith delays (CC BY 4.0) and to radiosonde ascents.
import type { SpreadCoefficients } from "./spread.ts";

export const SPREAD: SpreadCoefficients = {
  hydrostatic: {"slopes":[-12.38,8.529,-4.959],"map":[0.05,"H<I>?FACG@@BK;REWNB=D?MW>y<=UA?JNOWJ??L;]<Dl<ULm<QK=<?FI?<<BA@R?ADCQBJ@YKJGIBCACJLP=<FE@SJKIJL>M`<N?A<AI=<Xa<BBFQS;<?I<HATMAAAEMBB<X@TDx<C]<;[<<>`<c=I<<<@EWO?e<L`<B@M@KEX@EHDOW;i<=<CW>BQDXCALA^<X"]},
  wet: {"slopes":[-2.374,-1.277,-0.4361,0.1315],"map":[0.05,"<NG;G<XJGYEBC;BF<ID>?<Fb<?JAG<PBCO>GJGA=VE[<TFD==CE<NU>NQ@>;PH=USFX@@DU?@CF?@EKG<@VVIGIN?WH>?A<MD=<<@IA<@J=;GHDGG>VQEVUA<I;<KRDAL>KOP?AH;^<TDC>>@IG@?=F=AIF?;LE@@?>NGG<O>KHF>DI;F[<J<CDF"]},
  hydrostaticGrowth: 0.000256,
  wetGrowth: 2.39,
  barometer: 0.0012,
  hygrometer: 0.46,
  mapping: [0.0000158,0.00000807,0.0000049,0.00000512],
};
