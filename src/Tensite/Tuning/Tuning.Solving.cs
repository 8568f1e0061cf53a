namespace Tensite;

internal static partial class Tuning
{
    /// <summary>
    /// The search through a solver. The effect of a law is the change of the residuals that their linear model ascribes to it.
    /// </summary>
    public static class Solving
    {
        /// <summary>Enough for two surveys and the steps after each.</summary>
        public const int Runs = 200;

        /// <summary>A busy machine slows a run several times, and start-up dominates a short one.</summary>
        public const double TimeoutOverStart = 10, LeastTimeoutSeconds = 10;

        /// <summary>A run has diverged if its residuals are this many times as large as anything that was expected.</summary>
        public const double Diverged = 100;

        /// <summary>Terms that are listed. Those that are not probed cost only a prediction.</summary>
        public const int EnoughTerms = 500, MostTerms = 1500;

        /// <summary>Predicted responses are kept in memory, about 80 MB of them.</summary>
        public const int MostPredictedValues = 10_000_000;

        /// <summary>Rows on which terms are compared with each other.</summary>
        public const int Rows = 200;

        /// <summary>The simplest terms, whose sizes set the weight of a row so that no few rows dominate.</summary>
        public const int TermsForWeights = 30;

        /// <summary>Of the budget. The first survey is short, since the start may be too far off for its linear model.</summary>
        public const double FirstSurvey = 0.1, LaterSurvey = 0.17;

        /// <summary>A survey of listed terms may take this share, which leaves enough for two changes of form.</summary>
        public const double ListedSurvey = 0.3;

        /// <summary>
        /// The share of the budget that surveys leave for steps, and that steps leave for the intervals and the front.
        /// </summary>
        public const double KeptForSteps = 0.15, KeptForFinish = 0.04;

        /// <summary>A survey passes over a term of which the probed ones leave less than this share unexplained.</summary>
        public const double Spanned = 0.03;

        /// <summary>Keeps a prediction from magnifying the errors of the responses more than about a hundred times.</summary>
        public const double Ridge = 1e-5;

        /// <summary>
        /// A response serves for a step until the residuals have moved by the first share of the effect, and for a survey until
        /// the second.
        /// </summary>
        public const double Fresh = 1e-3, Stale = 0.03;

        /// <summary>Probes as shares of the law. The two whose slopes agree best enclose the one that is used.</summary>
        public static readonly double[] ProbeLadder = [1e-1, 1e-2, 1e-3, 1e-4];

        /// <summary>
        /// Slopes that differ by more than this even between the largest probes are swamped by the solver's noise.
        /// </summary>
        public const double Swamped = 0.1;

        /// <summary>Runs to find a change that the solver notices and survives, and the factor between two of them.</summary>
        public const int ScaleRuns = 12;
        public const double ScaleJump = 100;

        /// <summary>Such a change moves the residuals by a share within these, and by so many times the solver's noise.</summary>
        public const double LeastNoticed = 1e-3, MostNoticed = 0.5, AboveNoise = 10;

        /// <summary>The first change is this share of the law, or of a term with a coefficient of 1.</summary>
        public const double FirstChange = 0.01;

        /// <summary>A law of 0 is first changed by so many terms together, since one alone may have no effect.</summary>
        public const int FirstTerms = 3;

        /// <summary>A probe that failed is tried again the other way, at this share of its size.</summary>
        public const double RetriedProbe = 0.3;

        /// <summary>Terms that gain less than this share of the effect only fit the solver's own discretisation.</summary>
        public const double Resolved = 2e-5;

        /// <summary>Residuals below this share of the effect are the rounding of the solver's output.</summary>
        public const double Exact = 1e-6;

        /// <summary>
        /// A step is worth a run if it moves the numbers by a tenth of their standard error, and beyond rounding.
        /// </summary>
        public const double LeastChiSquare = 0.01, Rounding = 1e-11;

        /// <summary>
        /// A step that should gain this share of the sum of squares is shortened to these lengths before it is given up.
        /// </summary>
        public const double WorthShortening = 0.02;
        public static readonly double[] Shortenings = [0.3, 0.08];

        /// <summary>The linear model of an inner constant holds for a change of about this share.</summary>
        public const double TrustedChange = 0.6;

        /// <summary>Gauss-Newton steps for one form: without inner constants, with them, and for the final numbers.</summary>
        public const int Steps = 3, NonlinearSteps = 6, FinalSteps = 10;

        /// <summary>
        /// Steps for the start alone. More would bend its inner constants to make up for the terms that it lacks.
        /// </summary>
        public const int FirstSteps = 2;

        /// <summary>
        /// A shorter form is tried if it is within so many times the present error of the law, or within this share.
        /// </summary>
        public const double SimplerOverError = 3, LeastSimplerError = 3e-3;

        /// <summary>Changes of form after one survey, and how many in a row may fail.</summary>
        public const int Changes = 7, Misses = 2;

        /// <summary>Further terms of one change only fit the error of the linear model.</summary>
        public const int AddedAtOnce = 3;

        /// <summary>
        /// For one change: the terms that are probed again, the sets of each size that are looked at, and those run.
        /// </summary>
        public const int Shortlist = 8, SetsPerSize = 3, FormsRun = 3;

        /// <summary>Standard deviations of the logarithm of Fisher's ratio from which the residuals have a pattern.</summary>
        public const double Pattern = 3.5;

        /// <summary>A form that is less likely by no more than this cannot be told from the chosen one.</summary>
        public const double RivalMisfit = 3;

        /// <summary>Above this share of the effect, the residuals make a fit partial.</summary>
        public const double PoorFit = 0.3;

        /// <summary>
        /// Terms that are this many times their sum, or as many as these of one structure, imitate something else.
        /// </summary>
        public const double Cancelling = 3, LongSeries = 5;
    }
}
