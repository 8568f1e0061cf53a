using Tensite.Search.Formulas.Relations;

namespace Tensite;

internal static partial class Tuning
{
    /// <summary>The search for a polynomial relation that exact data obeys.</summary>
    public static class Relations
    {
        /// <summary>
        /// Each round has about twice the terms of the one before. A billion units of work take a third of a second.
        /// </summary>
        public static readonly Reach[] Rounds =
            [new(300, 24, 3e7), new(1500, 60, 1.5e8), new(4000, 140, 6e8), new(4000, 290, 2e9)];

        /// <summary>A rough formula offers many brackets, and what a right one leaves is short.</summary>
        public static readonly Reach[] AfterPeeling = [new(300, 24, 1e7), new(1500, 60, 4e7), new(3000, 140, 1e8)];

        /// <summary>With a function of a group as a further variable: some hundred forms, each with few terms.</summary>
        public static readonly Reach[] WithFunctions = [new(200, 20, 1e8), new(600, 48, 5e8)];

        /// <summary>The rounds that cost less than one further step of the search for formulas.</summary>
        public const int QuickRounds = 2;

        /// <summary>Sets of brackets that are peeled off each time that the searches are ranked.</summary>
        public const int PeeledPerTurn = 3;

        /// <summary>
        /// With coarser rounding, a dozen terms approximate any smooth function as well as a true relation holds.
        /// </summary>
        public const double CoarsestResolution = 2e-6;

        /// <summary>More scalars are as a rule the invariants of tensors, which obey relations of their own.</summary>
        public const int MostScalars = 14;

        /// <summary>Rows for each term, and beyond that. With no rows to spare, any columns are dependent.</summary>
        public const double RowsPerColumn = 1.3;

        /// <inheritdoc cref="RowsPerColumn"/>
        public const int SpareRows = 12;

        /// <summary>Setting a problem up costs about as much as so many further columns.</summary>
        public const int ColumnsOfOverhead = 10;

        /// <summary>A relation of high degree passes the rounding of each input on several times.</summary>
        public const double RoundingAllowed = 2;

        /// <summary>
        /// The last term of a true relation brings it this much nearer to zero: among all terms, and among those that belong.
        /// That of a series gains a factor of 3 to 30.
        /// </summary>
        public const double FirstGap = 10, Gap = 200;

        /// <summary>
        /// No series takes so large a step, so below this distance it counts even if a constant in a function is slightly off.
        /// </summary>
        public const double Cliff = 2000, FootOfCliff = 1e-6;

        /// <summary>The cube of a squared distance in a plane has 44 terms, and that distance in space has nine.</summary>
        public const int MostTerms = 80, LongestRoot = 10;

        /// <summary>Factors of three terms are looked for among pairs, whose number grows with the square.</summary>
        public const int MostTermsPaired = 24;

        /// <summary>
        /// Fitted coefficients cancel if this share of them is left. Data of seven digits gives them about four.
        /// </summary>
        public const double Cancelled = 2e-4;

        /// <summary>A pole near the data may amplify the rounding of the inputs thirty times.</summary>
        public const double AmplifiedSquares = 1000;

        /// <summary>A quotient with more constants that are no simple numbers is a Padé approximant.</summary>
        public const int MostOddConstants = 5;

        /// <summary>Inputs without a unit that may be angles. Each doubles the forms.</summary>
        public const int MostAngles = 3;

        /// <summary>The F statistic of an input's curvature. Chance passes it once in 500 tests, or more near poles.</summary>
        public const double Curvature = 3;

        /// <summary>The same for its correlation with the size of the residual, or with the sign of the target.</summary>
        public const double Sigmas = 3.2;

        /// <summary>
        /// The surface through the curved inputs has at most this degree, and this share of the points as terms.
        /// </summary>
        public const double SurfaceDegree = 7, SurfaceShare = 0.2;

        /// <summary>The share of the points that the surface is expected to follow. The others count less.</summary>
        public const double OrdinaryShare = 0.8;

        /// <summary>A group with an input that seems to enter only as a power waits as if it had so many more symbols.</summary>
        public const int SymbolsPerSeparated = 4;

        /// <summary>The simplest groups, and pairs of them, whose functions are tried as variables. Each takes 20 ms.</summary>
        public const int Arguments = 10;

        /// <summary>About two standard errors of a power, where the rest is a wave and the input varies twofold.</summary>
        public const double NearWhole = 0.25;
    }
}
