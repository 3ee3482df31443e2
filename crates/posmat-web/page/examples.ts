// A first matrix for each kind of visitor. The figures are invented.

export interface Example {
  title: string;
  question: string;
  input: string;
}

export const EXAMPLES: Example[] = [
  {
    title: "Correlations that cannot all hold",
    question: "psd",
    input: `        sleep   mood  focus stress
sleep    1.00   0.82   0.78  -0.45
mood     0.82   1.00   0.15  -0.61
focus    0.78   0.15   1.00  -0.34
stress  -0.45  -0.61  -0.34   1.00
`,
  },
  {
    title: "The weather as a Markov chain",
    question: "markov",
    input: ",sun,cloud,rain\nsun,0.7,0.2,0.1\ncloud,0.3,0.4,0.3\nrain,0.2,0.4,0.4\n",
  },
  {
    title: "A population in three ages",
    question: "perron",
    input: ",young,adult,old\nyoung,0,1,5\nadult,0.3,0,0\nold,0,0.5,0\n",
  },
  {
    title: "An economy of three sectors",
    question: "leontief",
    input: ",farms,mills,shops\nfarms,0.2,0.3,0.1\nmills,0.1,0.2,0.3\nshops,0.2,0.1,0.1\n",
  },
  {
    title: "Pascal's matrix, with one wrong entry",
    question: "tn check",
    input: "[1 1 1 1; 1 2 3 4; 1 3 6 10; 1 4 10 18]",
  },
  { title: "Catalan's numbers", question: "tn moments", input: "1, 1, 2, 5, 14, 42, 132, 429" },
  {
    title: "A quasi-Cartan matrix",
    question: "dynkin",
    input: "\\begin{pmatrix} 2&-1&1&0 \\\\ -1&2&-1&-1 \\\\ 1&-1&2&1 \\\\ 0&-1&1&2 \\end{pmatrix}",
  },
];
