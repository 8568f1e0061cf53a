namespace Tensite;

internal static partial class Tuning
{
    public static class Listing
    {
        /// <summary>No term that a person would accept has more symbols, unless the units leave no shorter one.</summary>
        public const int MostSymbols = 18;

        /// <summary>By the Cayley-Hamilton theorem, products of more than five tensors add nothing new in practice.</summary>
        public const int HighestDegree = 5;

        /// <summary>From the third degree on, a degree with more products would crowd everything else off the list.</summary>
        public const int MostProducts = 300;

        /// <summary>Published laws contract a tensor of rank 3 or 4 with at most two further factors.</summary>
        public const int HighestContraction = 3;

        /// <summary>Of one degree, before the equal ones are dropped. So many take about a tenth of a second.</summary>
        public const int MostContractions = 1000;

        /// <summary>A deformation stays far below this condition number, and a gradient passes it at some point.</summary>
        public const double WellConditioned = 1e4;

        /// <summary>The combinations of powers that are counted through: about 30 MB.</summary>
        public const int MostChoices = 250_000;

        /// <summary>Where the observation must see each term whole, each costs a pass over the fields.</summary>
        public const int MostWholeTerms = 400;

        /// <summary>Dimensionless groups at an effort of 1. Those of most laws are among the first dozen.</summary>
        public const int Groups = 36;

        /// <summary>The symbols of the longest group, and how many products are looked at for each group that is kept.</summary>
        public const int LongestGroup = 9, ProductsPerGroup = 12;
    }

    public static class Subsets
    {
        /// <summary>The first list is tiny, as most exact laws are short. Each later one is this many times as long.</summary>
        public const int FirstList = 24, ListGrowth = 7;

        /// <summary>A list ends with a whole cost, and may overshoot for that: by this factor, and this many terms.</summary>
        public const int Overshoot = 8, OvershootTerms = 500;

        /// <summary>At an effort of 1: the longest list, and the most terms times rows. Both take under a second.</summary>
        public const double MostTerms = 24_000, MostValues = 1.2e7;

        /// <summary>Beside a column's worth of structures and factors, a term takes a value in every Gram column.</summary>
        public const int ValuesPerTerm = 500;

        /// <summary>
        /// The rest of the cap is for the caches, and for lists that wait to be collected.
        /// </summary>
        public const double ShareOfMemory = 0.3;

        /// <summary>Sets of each size that are kept. Planted laws gain nothing from more.</summary>
        public const int BeamWidth = 16;

        /// <summary>Beyond this many terms, a narrow beam first shows whether the list holds anything new.</summary>
        public const int LongList = 2000, NarrowBeam = 2;

        /// <summary>Of the squares that a series leaves. One more stand-in leaves more, and is worth no wide beam.</summary>
        public const double LeftByRightTerm = 0.5;

        /// <summary>Of the squares that a law with a function leaves. A wider beam mends no sum that leaves more.</summary>
        public const double LeftByRival = 2;

        /// <summary>Of planted sums, one in forty is still a long series after the lists of up to so many terms.</summary>
        public const int ShortList = 200;

        /// <summary>The weights settle in two rounds.</summary>
        public const int Reweightings = 3;

        /// <summary>With a larger relative error, the best law's weights are no better a start than plain ones.</summary>
        public const double PoorFit = 0.1;

        /// <summary>Sizes beyond the best that are searched, as two terms may pay only together.</summary>
        public const int Patience = 2;

        /// <summary>The best sets are expanded a few at a time, since their swaps displace most of the rest.</summary>
        public const int SetsPerRound = 8;

        /// <summary>A bound on the rounds that is reached only where thousands of sets fit alike.</summary>
        public const int MostRounds = 400;

        /// <summary>Replacements that are kept for each member of a set.</summary>
        public const int SwapsPerTerm = 4;

        /// <summary>Sets of the best size that get a full fit, whose noise model may rank them otherwise.</summary>
        public const int Finalists = 3;
    }

    public static class Starts
    {
        /// <summary>Random starts for each of a template's first constants, at an effort of 1.</summary>
        public const int PerConstant = 60, MostConstants = 5;

        /// <summary>Most constants of physical laws are positive.</summary>
        public const double PositiveShare = 0.8;

        /// <summary>Most starts are near the size that the constant's unit has in the data, and the others decades off.</summary>
        public const double NearShare = 0.6, NearDecades = 0.4, FarDecades = 2.5;

        /// <summary>Each start gets a rough fit, and the best few a long one.</summary>
        public const int RoughSteps = 12, Finalists = 6, FineSteps = 100;

        /// <summary>The share of the sum of squares that a step of the rough fit must gain.</summary>
        public const double RoughTolerance = 1e-3;

        /// <summary>Sums of squares that differ by a smaller share are one minimum, or its mirror image.</summary>
        public const double Tie = 1e-6;
    }

    public static class Choice
    {
        /// <summary>
        /// Equations on the front, and how many of them may be longer than the recommended one. More are not read.
        /// </summary>
        public const int LongestFront = 12, BeyondRecommended = 2;

        /// <summary>A longer equation is on the front only if it gains this much.</summary>
        public const double LeastStep = 1;

        /// <summary>
        /// Blocks that are held out in turn: enough to show a local fault, and each large enough to be a region.
        /// </summary>
        public const int Blocks = 8;

        /// <summary>
        /// Under correlated errors, what a term loses in some blocks may be this share of what it gains in the others.
        /// </summary>
        public const double ToleratedLoss = 0.15;

        /// <summary>Held-out gains are lower than fitted ones, so they must reach only this share of the penalty.</summary>
        public const double HeldOutShare = 0.5;
    }

    public static class Alternatives
    {
        /// <summary>More are not read.</summary>
        public const int Shown = 3;

        /// <summary>
        /// Listed terms that are tried in place of each term, and how many of them are fitted for each that is shown.
        /// </summary>
        public const int TermsTried = 3000, FittedPerShown = 4;

        /// <summary>Any term has long-winded equivalents. Only those nearly as short are of interest.</summary>
        public const int ExtraTermSymbols = 3;

        /// <summary>The same for a whole law with another function.</summary>
        public const int ExtraLawSymbols = 8;

        /// <summary>Odds of 20 to 1.</summary>
        public const double Indistinguishable = 3;

        /// <summary>
        /// Predictions that differ by less, in standard deviations over all rows, are one function in two spellings.
        /// </summary>
        public const double Respelt = 0.05;

        /// <summary>
        /// A function that varies by a smaller share over the data is only another way to write a small linear term.
        /// </summary>
        public const double Flat = 0.2;
    }

    public static class Verdict
    {
        /// <summary>Of the data's variation, as a norm: above this, a sixth of the variance is unexplained.</summary>
        public const double MuchUnexplained = 0.4;

        /// <summary>Above this, 1% of the variance is.</summary>
        public const double NotNegligible = 0.1;

        /// <summary>A pattern in a smaller residual is more often the solver's tolerance than a missing function.</summary>
        public const double SolverTolerance = 1e-4;

        /// <summary>Known errors explain a pattern if they are this share of the residual. Their estimates are rough.</summary>
        public const double ExplainedByErrors = 0.2;

        /// <summary>Of the data's size. A target that varies less is a constant.</summary>
        public const double LeastVariation = 1e-9;

        /// <summary>The usual rule of thumb for a regression.</summary>
        public const int ValuesPerUnknown = 5;

        /// <summary>
        /// Test cases fail when their error is this many times the fitted one, plus a margin for fits near exact.
        /// </summary>
        public const double TestErrorRatio = 3, TestErrorMargin = 0.01;

        /// <summary>An input that gives the target to this relative error was probably computed from it.</summary>
        public const double Disguise = 1e-4;
    }
}
