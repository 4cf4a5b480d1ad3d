// The hydro plants of Brazil's grid, by the numbers and names that the sector knows them by.

export interface Registered {
  /** In NEWAVE. */
  readonly code: number;
  /** Where decks take its flow from. */
  readonly post: number;
  readonly onsId?: string;
  readonly names: readonly string[];
}

/** Code, post, ONS's id and names. A name that two plants share is in `SHARED_NAMES` instead. */
const ROWS = `
1 1 GRCAMA Camargos
2 2 GRITUT Itutinga
4 211 GRFUNI Funil Grande; Funil (MG)
6 6 GRFURN Furnas
7 7 GRMMOR Marechal Mascarenhas de Moraes; Peixoto; Mascarenhas de Moraes; M. Moraes; Masc. Moraes
8 8 GRLCBA Luiz Carlos Barreto de Carvalho; Luís Carlos Barreto; Estreito Grande; Estreito (SP); Luiz Carlos Barreto; L. C. Barreto; Estreito Gde
9 9 GRJAGU Jaguara
10 10 GRIGAR Igarapava
11 11 GRVGRA Volta Grande
12 12 GRPCOL Porto Colômbia; P. Colombia
14 14 PDCACO Caconde
15 15 PDECUN Euclides da Cunha; E. da Cunha; Euclid Cunha
16 16 PDLIMO Armando de Salles Oliveira; Limoeiro; A.S.Oliveira
17 17 GRMARI Marimbondo
18 18 GRAGVL José Ermírio de Moraes; Água Vermelha; A. Vermelha
20 22 PNUSBL Batalha
21 251 PNUHSF Serra do Facão; S.do Facão
24 24 PREMBO Emborcação; Theodomiro Carneiro Santiago
25 25 PRNPON Nova Ponte
26 206 ARMIRA Miranda
27 207 PNCPB1 Capim Branco I; Amador Aguiar I; C.Branco-1; Capim Branc1
28 28 PNCPB2 Capim Branco II; Amador Aguiar II; C.Branco-2; Capim Branc2
29 205 PNUCB4 Corumbá IV
30 209 COCORU Corumbá; Corumba I
31 31 PRITUM Itumbiara
32 32 PRCDOU Cachoeira Dourada; C. Dourada; Cach.Dourada
33 33 PRSSIM São Simão
34 34 PNISOL Ilha Solteira; I. Solteira
37 37 TIBONI Barra Bonita; B. Bonita
38 38 TIBARI Álvaro de Souza Lima; Bariri; A.S. Lima; A.Souza Lima
39 39 TIIBIT Ibitinga
40 40 TIPROM Mário Lopes Leão; Promissão
42 42 TINAVA Nova Avanhandava; N. Avanhandava; N.Avanhandav
43 43 TITIRM Três Irmãos
44 44 PNTIRM Ilha Solteira Equivalente; Ilha + T. Irmãos; I. Solt. Eqv
45 45 PNJUPI Engenheiro Souza Dias; Jupiá
46 46 PNPPRI Engenheiro Sérgio Motta; Porto Primavera; P. Primavera
47 47 PPJURU Armando Avellanal Laydner; Jurumirim; A.A. Laydner
48 48 PPPJU Pirajú
49 49 PPCHAV Xavantes; Chavantes
50 50 PPSGCS Lucas Nogueira Garcez; Salto Grande (SP); Salto Grande CS; L.N. Garcez
51 51 PPCNO2 Canoas II
52 52 PPCNO1 Canoas I
53 53 PPPRNP Paranapanema
54 54 - Santa Branca (PR); Sta Branca T; S Branca Tib
56 56 - Telêmaco Borba; Telem Borba
57 57 PPUHMU Mauá; Gov. Jayme Canet; Gov Jayme Canet Jr
61 61 PPCAPI Escola de Engenharia Mackenzie; Capivara
62 62 PPTAQU Taquaruçu
63 63 PPROSA Rosana
66 66 PNITAI Itaipu; Itaipu Binacional
71 71 IGSCL Santa Clara (PR)
72 72 IGFND Fundão
73 70 JDJORD Jordão; Desvio Jordão
74 74 IGGBMU Foz do Areia; Governador Bento Munhoz da Rocha Netto; Bento Munhoz; Gov. Bento Munhoz; G. B. Munhoz
76 75 IGSEGR Salto Segredo; Ney Braga; Gov. Ney Braga; Segredo
77 77 IGSSAN Salto Santiago
78 78 IGSOSO Salto Osório
82 222 IGSCAX José Richa; Gov. José Richa; Salto Caxias
83 81 IGUHBI Baixo Iguaçu
86 215 RIUHBG Barra Grande
88 88 RIUHSR São Roque
89 89 RIGAR Garibaldi
90 216 RIUHCN Campos Novos
91 217 RIUHMA Machadinho
92 92 RIITÁ Itá
93 93 PFPFUN Passo Fundo
94 220 RIUHMO Alzir dos Santos Antunes; Monjolinho
95 286 RIUQQX Quebra Queixo; Quebra Queix
97 98 JIUHCA Castro Alves
98 97 JIUHMC Monte Claro
99 284 JIUHQJ 14 de Julho
101 102 RIUSJO São José
102 103 RIUHPJ Passo São João; Passo S Joao
103 94 RIUHFC Foz do Chapecó
110 110 JIERNE Ernestina
111 111 JIPREA Passo Real
112 112 JIJACU Jacuí
113 113 JIITAU Itaúba
114 114 JIUDFR Dona Francisca; D. Francisca
115 115 CASPSO Capivari-Cachoeira; Parigot de Souza; Gov. Parigot de Souza; G. P. Souza
117 117 GPGUAR Guarapiranga
118 319 CBBILL Billings
119 318 GPHBOR Henry Borden
120 120 PBJAGU Jaguari
121 121 PBPARA Paraibuna; Paraibuna/Pa
122 122 PBSTAB Santa Branca (SP); Santa Branca; S.Branca Par
123 123 PBFUNI Funil (RJ); Funil PB Sul
124 132 RLLAJE Lajes
126 197 PBPCDA Picada
127 198 PUSOBR Sobragi
129 126 PBUSSI Simplício
130 299 PBILHP Ilha dos Pombos
131 131 RLNPEC Nilo Peçanha
132 303 RLFONT Fontes Nova; Fontes
133 306 RLPPAS Pereira Passos; P. Passos
134 134 SASGCM Salto Grande (MG); Salto Grande CM
135 263 DCPORT Porto Estrela; P. Estrela
139 149 DCUHEC Risoleta Neves; Candonga
141 141 DCUBAG Baguari
143 148 DCAIMO Aimorés
144 144 DCMASC Mascarenhas
145 213 ODUSUI Suíça
148 255 JEIRAP Irapé
153 154 PNUHSD São Domingos
154 188 JEUITP Itapebi
155 155 SFUHRB Retiro Baixo
156 156 SFTMAR Três Marias
162 158 SFQMDO Queimado
169 169 SFSOBR Sobradinho
172 172 SFLGON Itaparica; Luiz Gonzaga
176 176 - Complexo Paulo Afonso; Apolônio Sales; Moxotó; P. Afonso 1,2,3; P. Afonso 4; Paulo Afonso 1,2,3; Paulo Afonso 4; Paulo Afonso-Moxotó; Complexo Paulo Afonso-Moxotó; Paulo Afonso; Comp Paf-Mox
178 178 SFXING Xingó
185 135 PBBBRA Barra do Braúna
189 254 PGUCV Pedra do Cavalo; P. Cavalo
190 190 PIBESP Castelo Branco; Boa Esperança; B. Esperanca
192 262 PCGAMO Guilman Amorim; Guilm. Amorim; Guilman-Amor
193 183 DCSCAR Sá Carvalho
195 295 PYUJAU Jauru
196 296 AMUGUA Guaporé
203 23 PNUCB3 Corumbá III
204 204 AAUCCA Cachoeira Caldeirão; Cach.Caldeir
215 101 IAUHSP Salto Pilão
217 196 ITRSL Rosal
225 225 AMSAPI Salto Apiacás
227 227 AMSNPE Sinop
228 228 AMCLR Colíder
229 229 AMUHTP Teles Pires
230 230 AMUSMA São Manoel
234 234 - Jardim Ouro
241 241 PNSV Salto do Rio Verdinho; S.R.Verdinho; Slt Verdinho
249 249 PPORI Ourinhos
251 270 TOSMES Serra da Mesa
252 191 TOUHCB Cana Brava
253 253 TOUHSA São Salvador
257 257 TOUHPA Peixe Angical; Peixe Angic; Peixe Angica
260 260 - Estrela
261 273 TOLAJ Luís Eduardo Magalhães; Lajeado
262 294 PNST Salto
267 271 TOUHET Estreito Tocantins; Estreito (TO); Estreito (MA); Estreito Toc
269 187 - Couto Magalhães; Couto Magalh
272 277 CRCURU Curuá-Una
275 275 TOTUCU Tucuruí
276 145 AMUHRD Rondon II
277 269 AMUHBB Balbina
278 278 PYUSMS Manso
279 279 AMSU Samuel
280 280 AMUHCN Coaracy Nunes; Coaracy Nune; Coara Nunes
281 281 PYPP Ponte de Pedra
283 283 MUSCLA Santa Clara (MG)
284 297 AAFGO Ferreira Gomes; Ferreira Gom
285 285 AMUHJI Jirau
286 290 AMSAJ Santo Antônio do Jari; Sto Ant Jari
287 287 AMUSSN Santo Antônio
288 292 AMUSBM Belo Monte
290 99 PNUHES Espora
304 259 PYUIQ Itiquira I
305 252 PYUIQ2 Itiquira II
309 226 AMJRN Juruena
310 291 AMDA Dardanelos
311 247 PNCACU Caçu
312 248 PNUHBC Barra dos Coqueiros; B.Coqueiros
313 313 - Itaguacu
314 302 AMUSPM Belo Monte Complementar; Pimental; B.Monte Comp
315 261 PNUFRC Eng. J.L.M. Godoy Pereira; Foz do Rio Claro; Foz R. Claro
`;

export const REGISTER: readonly Registered[] = ROWS.trim()
  .split("\n")
  .map((row) => {
    const [code, post, onsId, ...words] = row.split(" ");
    const names = words.join(" ").split("; ");
    return { code: Number(code), post: Number(post), ...(onsId !== "-" && { onsId }), names };
  });

/** A disputed name is one plant's in decks and the other's in ONS's open data, so even a case's id does not settle it. */
export const SHARED_NAMES: readonly { name: string; codes: readonly number[]; isDisputed?: true }[] = [
  { name: "Estreito", codes: [8, 267], isDisputed: true },
  { name: "Funil", codes: [123, 4] },
  { name: "Salto Grande", codes: [134, 50] },
  { name: "Santa Clara", codes: [71, 283] },
];

export const [ITAIPU, BILLINGS, BELO_MONTE, PIMENTAL] = [66, 118, 288, 314];
/** The whole river at Pimental, before Belo Monte takes its share. */
export const XINGU_POST = 288;
/** Codes, and artificial posts too, of the plants that lose what is pumped from the Tietê to Billings. */
export const TIETE_AND_BELOW: readonly number[] = [37, 38, 39, 40, 42, 43, 44, 45, 46, 66];

/** By code, the post of the natural flow at a plant whose own post is artificial. */
export const NATURAL_POSTS: ReadonlyMap<number, number> = new Map([
  ...TIETE_AND_BELOW.map((code) => [code, 200 + code] as const),
  [73, 73],
  [76, 76],
  [118, 118],
  [124, 202],
  [130, 130],
  [PIMENTAL, XINGU_POST],
]);

/** Codes of the plants that live on diverted water: their natural flow is next to nothing. */
export const ON_DIVERTED_WATER: readonly number[] = [119, 129, 131, 132, 133, BELO_MONTE];

/** Paulo Afonso and Moxotó are one plant in decks. ONS lists its parts, each with the whole river's flow. */
export const PAULO_AFONSO = { code: 176, parts: [173, 174, 175] };
