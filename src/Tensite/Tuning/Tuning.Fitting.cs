namespace Tensite;

/// <summary>
/// The numbers that steer the search and that could have been chosen otherwise, each with its reason. Tolerances that follow from
/// the precision of a double stay beside their arithmetic. Gains and penalties are in log-likelihood.
/// </summary>
internal static partial class Tuning
{
    public static class Samples
    {
        /// <summary>Enough rows to show any term that matters, and few enough for the columns to stay in the cache.</summary>
        public const int Searched = 2500;

        /// <summary>Functions are fitted by the thousand, so they get fewer rows.</summary>
        public const int ForFunctions = 400;

        /// <summary>The choice is made on this many rows, which show terms that the search could only suspect.</summary>
        public const int Judged = 20_000;

        /// <summary>The paper's evolution fits every individual on its rows, so its cost grows with them.</summary>
        public const int Evolved = 10_000;

        /// <summary>A pass over more rows takes a noticeable time. The tool searches a sample of such data.</summary>
        public const int Large = 130_000;

        /// <summary>That sample: more rows than any stage looks at, and few enough for every rank to hold.</summary>
        public const int OfLarge = 25_000;

        /// <summary>Of each case, however small, so that its symmetries and constants show in the sample.</summary>
        public const int FewestOfCase = 16;

        /// <summary>The sample has this many rows for each of an ensemble's member, so that members hardly overlap.</summary>
        public const int PerMemberRow = 10;

        /// <summary>32 MB of computed columns for each sample.</summary>
        public const long CachedValues = 4_000_000;

        /// <summary>So many times more are kept of the structures' columns, all of which a list of terms needs at once.</summary>
        public const int KeptOverCached = 2;

        /// <summary>What a compiled curve counts as, at least. Its many small objects slow each collection of garbage.</summary>
        public const int ValuesPerCompiled = 4000;
    }

    public static class Fits
    {
        /// <summary>The weights settle in two or three rounds.</summary>
        public const int Reweightings = 4;

        /// <summary>A further round is pointless below this gain, which is far under the penalty of one symbol.</summary>
        public const double LeastGain = 0.3;

        /// <summary>Levenberg-Marquardt steps of a full fit, which starts near its minimum.</summary>
        public const int Steps = 40;

        /// <summary>
        /// The share of the sum of squares that a step must gain. It moves no constant by a visible part of its error.
        /// </summary>
        public const double Tolerance = 1e-7;

        /// <summary>Marquardt's damping starts low, since most starts are good.</summary>
        public const double FirstDamping = 1e-4;

        /// <summary>The damping falls faster than it rises, so that it does not swing between two values.</summary>
        public const double DampingRise = 12, DampingFall = 15;

        /// <summary>After so many rises the step is a tiny one along the gradient, and the minimum is reached.</summary>
        public const int MostRises = 7;

        /// <summary>The first steps may gain little while the damping is still finding its level.</summary>
        public const int FreeSteps = 4;
    }

    public static class Noise
    {
        /// <summary>What a shape or a tail must gain to be believed: the best of some eight gains about 2 by luck.</summary>
        public const double Penalty = 5;

        /// <summary>So many rows tell which shapes are among the best two or three, and only those get all rows.</summary>
        public const int RowsForShape = 250, PromisingShapes = 2;

        /// <summary>With fewer rows, all channels share one variance and the noise is taken as plain.</summary>
        public const int FewRows = 20;

        /// <summary>
        /// Student's degrees of freedom that are tried. The likelihood is flat enough for two to cover the range.
        /// </summary>
        public const double HeavyTails = 4, ModerateTails = 12;

        /// <summary>
        /// The variances have settled when their logarithms move by less: half a percent of a standard deviation.
        /// </summary>
        public const double SettledLogVariance = 0.01;

        /// <summary>Expectation-maximisation needs about ten.</summary>
        public const int MostRounds = 30;

        /// <summary>Relative noise is a second start where the largest value is ten times those at this quantile.</summary>
        public const double SmallValueQuantile = 0.1, WideRangeOfSquares = 100;

        /// <summary>A residual under this share of the data's variation is below the noise of most measurements.</summary>
        public const double NearlyNone = 0.003;

        /// <summary>What a rotation of the channels must gain, in all and for each row, to be worth a second search.</summary>
        public const double RotationPenalty = 10, RotationPenaltyPerRow = 0.02;

        /// <summary>
        /// A rotated channel with under this share of the largest variance is an identity of the data, not noise.
        /// </summary>
        public const double PinnedVariance = 1e-3;
    }

    public static class Exact
    {
        /// <summary>Below this, the rounding of the arithmetic itself shows.</summary>
        public const double FinestResolution = 1e-13;

        /// <summary>Of the whole target: what the arithmetic leaves in a channel, however small that channel is.</summary>
        public const double Arithmetic = 1e-14;

        /// <summary>
        /// An input with a digit less than the target was rounded. A shorter one, or one of under six digits, was set.
        /// </summary>
        public const double InputOverTargetRounding = 10, CoarsestInputRounding = 1e-6;

        /// <summary>
        /// A law may amplify the rounding of its inputs, as a steep function or a small difference does, this much.
        /// </summary>
        public const double MostAmplified = 300;

        /// <summary>Terms may cancel one digit of each other.</summary>
        public const double MostCancelled = 10;

        /// <summary>Points outside the sample may be this much worse, as rounding is uneven.</summary>
        public const double ErrorElsewhere = 3;

        /// <summary>The matched digits, in nats, must pass what luck gives among all the laws of that size.</summary>
        public const double LeastMatched = 20, LuckPerSymbol = 2;
    }

    public static class Penalty
    {
        /// <summary>On top of the Bayesian information criterion, which lets in one false term in twenty on 300 points.</summary>
        public const double PerUnknown = 2.5;

        /// <summary>Even a short list of terms grows about 3.5 times with each symbol.</summary>
        public const double LeastPerSymbol = 1.25;

        /// <summary>From this inflation on, the residual is taken to be mostly systematic.</summary>
        public const double SystematicInflation = 8;

        /// <summary>Under systematic errors a term of six symbols then costs five times its usual penalty.</summary>
        public const double PerSquaredSymbol = 0.7;
    }

    public static class Correlation
    {
        /// <summary>Sums over fewer runs of neighbours have too uncertain a variance.</summary>
        public const int FewestRuns = 12;

        /// <summary>Several lengths of run are tested for each of hundreds of laws, so chance must be well excluded.</summary>
        public const double Sigmas = 4;

        /// <summary>From here on, two points are worth less than one.</summary>
        public const double Marked = 2;
    }

    /// <summary>Like terms have one structure. Powers are like terms whose ratios are all powers of one group.</summary>
    public static class Series
    {
        /// <summary>Physical laws seldom have more like terms than this.</summary>
        public const int CompactLikeTerms = 3;

        /// <summary>
        /// From here on a function is looked for. An exact fit is less suspect, though few digits allow an exact series.
        /// </summary>
        public const int SuspectLikeTerms = 5, SuspectExactLikeTerms = 7, SuspectPowers = 3, SuspectExactPowers = 4;

        /// <summary>
        /// Beyond these the user is warned. A quadratic is a common law; a longer polynomial is a Taylor series.
        /// </summary>
        public const int MostLikeTerms = 7, MostPowers = 3, MostExactPowers = 5;

        /// <summary>A law with a series and more terms than this is past any that a person would write.</summary>
        public const int TermsBesideSeries = 8;

        /// <summary>Fewer values cannot show a pattern beyond chance, and cost little to search.</summary>
        public const int FewValues = 120;

        /// <summary>With more constants in one curve, or more numbers in one factor, any shape can be imitated.</summary>
        public const int MostCurveConstants = 4, MostFactorNumbers = 6;

        /// <summary>Each further term of a series lowers the residual 3 to 30 times, so none stands this far above it.</summary>
        public const double ClearOfRounding = 3000;

        /// <summary>
        /// Under noise a term is no part of a series if the others leave this share of it, and it has so many standard errors.
        /// </summary>
        public const double DistinctShare = 0.2, ClearSigmas = 15;

        /// <summary>Terms that are this many times the target must cancel.</summary>
        public const double CancellingShare = 20;

        /// <summary>Two ratios are powers of one group if their logarithms are correlated this well.</summary>
        public const double SameGroup = 0.999;
    }

    public static class Patterns
    {
        /// <summary>
        /// A straight line is fitted to each bin of a group's values. Fewer rows in a bin would give it no power.
        /// </summary>
        public const int RowsPerBin = 25, MostBins = 14;

        /// <summary>
        /// Chi-squared of one degree that hundreds of pairs of term and group pass by chance once in 10,000 runs.
        /// </summary>
        public const double OfExponent = 30;

        /// <summary>The same for the lines of all bins: standard deviations, and a margin for the skew of few degrees.</summary>
        public const double Sigmas = 7, Margin = 10;

        /// <summary>The pattern that noisy inputs leave is measured on one draw, with their noise counted twice.</summary>
        public const double NoisyInputMargin = 3;

        /// <summary>Neighbours agree in the sign of their residuals beyond chance: once in 30,000 runs for each term.</summary>
        public const double NeighbourSigmas = 4;

        /// <summary>Among a few hundred rows, nearest neighbours in more groups than this are not near.</summary>
        public const int MostGroups = 5;

        /// <summary>A sum of squares under this many times that of rounding is not examined.</summary>
        public const double AboveRounding = 100;
    }
}
