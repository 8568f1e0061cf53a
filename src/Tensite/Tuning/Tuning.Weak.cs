namespace Tensite;

internal static partial class Tuning
{
    public static class Boxes
    {
        /// <summary>
        /// The half-width, for each derivative, in lags at which the correlation falls to 0.75. Half of it fails at 50% noise.
        /// </summary>
        public const double LagsPerOrder = 1.5;

        /// <summary>The correlation that defines that lag.</summary>
        public const double Correlation = 0.75;

        /// <summary>A test function has this power beyond the order, so that its highest derivative is still smooth.</summary>
        public const int SparePower = 4;

        /// <summary>
        /// The least half-width is the order plus this. A narrower test function lets the noise of single points through.
        /// </summary>
        public const int SparePoints = 3;

        /// <summary>The widest half-width as a share of its axis, which leaves room for about five boxes.</summary>
        public const double WidestShare = 0.25;

        /// <summary>In standard deviations of the test function. Closer boxes only repeat each other.</summary>
        public const double Spacing = 2;

        /// <summary>Boxes shrink until there are this many, since fewer can hardly tell a hundred terms apart.</summary>
        public const int Enough = 160;

        /// <summary>With fewer, the grid is refused.</summary>
        public const int Fewest = 12;

        /// <summary>More cost time in the search, and widening the boxes instead loses little.</summary>
        public const int Most = 8000;

        /// <summary>A box with more of its weight in a hole is left out.</summary>
        public const double WeightInHoles = 1e-5;

        /// <summary>Of a grid, so that some hundred terms and their derivatives take seconds and about a gigabyte.</summary>
        public const int MostPoints = 1_500_000;

        /// <summary>An axis of a larger grid is thinned only while so many points are left in each correlation lag.</summary>
        public const double PointsPerLag = 3;
    }

    public static class FieldNoise
    {
        /// <summary>These give the noise's variance to about 1%.</summary>
        public const int Differences = 30_000;

        /// <summary>These give a correlation to about 0.025.</summary>
        public const int Pairs = 4000;

        /// <summary>A difference beyond so many standard deviations belongs to a front.</summary>
        public const double Trimmed = 4.5;

        /// <summary>Four times the error of a ratio of two powers that are measured on so many.</summary>
        public const double Plateau = 0.15;

        /// <summary>Four times the error of a measured correlation.</summary>
        public const double Uncorrelated = 0.1;

        /// <summary>A correlation that reaches further, in points, cannot be told from the field itself.</summary>
        public const int LongestCorrelation = 7;

        /// <summary>The widest bell of correlations that a stated noise is given, in points. A box is seldom wider.</summary>
        public const double WidestCorrelation = 10;

        /// <summary>A correlation that swings further below zero is that of a wave in the field.</summary>
        public const double LargestSwing = 0.25;

        /// <summary>Differences over points that are more alike hold too little noise to measure.</summary>
        public const double Decorrelated = 0.4;

        /// <summary>Two measures of one noise agree within this factor.</summary>
        public const double Disagreement = 1.4;

        /// <summary>Stretches of lines, and their length, for a spectrum that is good to 5%.</summary>
        public const int Stretches = 400, StretchLength = 64;

        /// <summary>A frequency with this much of the noise's power still holds signal.</summary>
        public const double SignalOverFloor = 1.3;

        /// <summary>
        /// Beyond the highest such frequency. Without it, the signal under the noise is lost and coefficients are off by 1 to 2%.
        /// </summary>
        public const double Margin = 1.4;

        /// <summary>Smoothing keeps this much of the frequency at that margin, and so nearly all of the lower ones.</summary>
        public const double Kept = 0.97;

        /// <summary>A fit of this degree has a flat pass band. A wider one gains little.</summary>
        public const int SmoothingDegree = 8, WidestSmoothing = 30;

        /// <summary>The synthetic noise is added at this share of its size, so that a product responds to it linearly.</summary>
        public const double Step = 0.01;
    }

    public static class WeakFits
    {
        /// <summary>The cheapest terms. They hold all products of two fields, and the common ones of three.</summary>
        public const int Terms = 160;

        /// <summary>Noisy copies for all terms: enough for so many values, within these bounds.</summary>
        public const int CopiedValues = 4000, FewestCopies = 2, MostCopies = 8;

        /// <summary>Noisy copies for the finalists. They give a standard error to 15%.</summary>
        public const int FinalCopies = 20;

        /// <summary>A greedy search misses Navier-Stokes, and a beam of 20 does not.</summary>
        public const int Beam = 30;

        /// <summary>All sets of so many of the cheapest terms are tried. They number 16,000.</summary>
        public const int Exhausted = 14;

        /// <summary>The sizes that are tried beyond the best, since two or three terms may help only together.</summary>
        public const int Patience = 4;

        /// <summary>In standard errors. The luckiest of some hundred useless terms stays below the first.</summary>
        public const double Significant = 4.5, Convincing = 6;

        /// <summary>So many overlapping boxes are worth one.</summary>
        public const double Overlap = 2;

        /// <summary>A term of five symbols pays the full price, and each symbol more or less changes it by this share.</summary>
        public const double PerSymbol = 0.06, UsualSymbols = 5;

        /// <summary>
        /// Of the target. Solvers and single precision leave smooth errors of this size, so no term is fitted to less.
        /// </summary>
        public const double Floor = 1e-4;

        /// <summary>The estimate of the noise's power may be too low by this factor.</summary>
        public const double NoiseMargin = 1.5;

        /// <summary>
        /// The correction for noise is scaled to the residual, up to this factor. Beyond it the residual is not noise.
        /// </summary>
        public const double LargestCorrection = 1.4;

        /// <summary>
        /// A set of terms is credited with at most this times the noise of the closest fit. Else a quotient that is nearly
        /// singular in a few boxes would pass the error of an imperfect closure off as noise.
        /// </summary>
        public const double LargestExcuse = 2;

        /// <summary>A residual beyond the noise counts as so many independent values: a term must then halve it.</summary>
        public const double SystematicValues = 20;

        /// <summary>The same for a residual under <see cref="SolverError"/>, which is often close to one further term.</summary>
        public const double SolverValues = 2;

        /// <summary>Of the target. The solver that made clean data may leave this much.</summary>
        public const double SolverError = 0.01;

        /// <summary>
        /// Right equations leave 0.7 to 1.4 times the predicted power of the noise, and those that lack a term far more.
        /// </summary>
        public const double BeyondNoise = 2.5;

        /// <summary>Of the target. An equation is only partial if the noise could hide a larger term.</summary>
        public const double LargestUnseen = 0.2;

        /// <summary>A combination of terms with less than this times the power of its errors is zero.</summary>
        public const double Vanishes = 2;

        /// <summary>Terms with this much more power than their errors are measured well enough to be called equal.</summary>
        public const double WellMeasured = 30;

        /// <summary>
        /// A derivative that inherits this error from an earlier one biases coefficients by more than their intervals allow, so
        /// they are fitted again. From the second on, they are in doubt unless that succeeds.
        /// </summary>
        public const double NestedError = 0.02, LargeNestedError = 0.08;

        /// <summary>Another set of terms whose score is within this share of a term's price fits as well.</summary>
        public const double Rivalry = 0.25;
    }
}
