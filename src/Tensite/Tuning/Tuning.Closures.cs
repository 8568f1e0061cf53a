namespace Tensite;

internal static partial class Tuning
{
    public static class Probing
    {
        /// <summary>Every law that is fitted meets so many probes. They find all but the last percent of a violation.</summary>
        public const int Quick = 1024;

        /// <summary>A law that is reported meets so many, and a search for the worst inputs that starts from them.</summary>
        public const int Thorough = 12_000;

        /// <summary>The margins in the result come from so many further probes, which no fit has seen.</summary>
        public const int Reported = 20_000;

        /// <summary>An identity or a limit that fails does so almost everywhere, so a few probes settle it.</summary>
        public const int Moderate = 48;

        /// <summary>The search for the worst inputs follows several at once, since a margin has many local minima.</summary>
        public const int Climbers = 24, Offspring = 16, Climbs = 16;

        /// <summary>
        /// The same search for every law that is fitted. It finds a narrow violation, though not its very depth.
        /// </summary>
        public const int QuickClimbers = 8, QuickClimbs = 5;

        /// <summary>Its steps, as shares of a range, shrink from the first to the last.</summary>
        public const double FirstStep = 0.12, LastStep = 0.004;

        /// <summary>
        /// The share of probes that lie exactly at the low and at the high end of a range, where laws fail first.
        /// </summary>
        public const double AtLowEnd = 0.05, AtHighEnd = 0.08;

        /// <summary>A range that reaches 0, or infinity, is probed to this factor beyond the size that the data has.</summary>
        public const double BelowData = 1e-4, AboveData = 1e6;

        /// <summary>One probe in so many has all sizes within this factor of those of the data.</summary>
        public const int OneNearDataIn = 3, NearData = 20;

        /// <summary>An input without a range gets this share of the data's span on either side.</summary>
        public const double Widening = 0.25;

        /// <summary>The relative distance from a limit's law that counts as none. Terms of order 1/4 fall below it.</summary>
        public const double LimitReached = 1e-5;

        /// <summary>
        /// A row of the data contradicts a constraint if it is further from it than noise of this share explains.
        /// </summary>
        public const double BeyondNoise = 0.15;

        /// <summary>The user is told when this share of the rows does.</summary>
        public const double MuchOfTheData = 0.2;
    }

    public static class Cuts
    {
        /// <summary>Of the size of its parts, what a cut keeps to spare, so that inputs between the probes obey too.</summary>
        public const double Margin = 0.004;

        /// <summary>
        /// Cuts for each inequality in a round. Several at once save rounds, and the small solve hardly notices them.
        /// </summary>
        public const int PerRound = 12;

        /// <summary>Most fits take under ten rounds. One that takes more has no room inside the constraints.</summary>
        public const int MostRounds = 30;

        /// <summary>An inner constant changes by at most this share in a round, within which its linear model holds.</summary>
        public const double TrustedChange = 0.5;

        /// <summary>Inner constants have settled when they change by a smaller share.</summary>
        public const double SettledChange = 1e-3;
    }

    public static class Bounded
    {
        /// <summary>The first six tensors of Pope's basis have up to three factors, and closures seldom use the others.</summary>
        public const int HighestDegree = 3, MostStructures = 24;

        /// <summary>The symbols of the longest amplitude or reference rate, such as <c>kappa*T/lambda</c>.</summary>
        public const int LongestScale = 5;

        /// <summary>Factors for each structure, and groups of positive inputs that they may depend on.</summary>
        public const int MostFactors = 90, MostGroups = 3;

        /// <summary>The scales that are tried, in decades from the typical rate. The error is flat over half a decade.</summary>
        public const double LowestScale = -2.5, HighestScale = 1, ScaleStep = 0.5;

        /// <summary>In symbols, what a term pays for a scale of its own: about as much as for a fitted number.</summary>
        public const int SecondScale = 4;

        /// <summary>Such a term takes only the single shares as factors, since the list would be five times as long.</summary>
        public const int FactorsAtSecondScale = 8;

        /// <summary>A narrow search of a few terms ranks the scales as a wide one would.</summary>
        public const int ScanWidth = 2, ScanTerms = 3;

        /// <summary>The search at the best scale. No one runs a closure of more terms.</summary>
        public const int BeamWidth = 6, MostTerms = 5, Finalists = 2;

        /// <summary>Additions to one set that are fitted under the cuts. Where the constraints are tight, all would be.</summary>
        public const int SolvesPerSet = 60;

        /// <summary>The search is repeated while its best sets still bring new cuts, which takes two or three times.</summary>
        public const int MostRepeats = 4;

        /// <summary>Plain products that are listed beside the bounded terms, under constraints.</summary>
        public const int Products = 120;

        /// <summary>
        /// Below this relative error the form may be the law, so its scale is fitted too, if that halves the sum of squares.
        /// </summary>
        public const double NearlyExact = 0.1, FreeScaleShare = 0.5;
    }

    public static class Limits
    {
        /// <summary>
        /// The symbols of the longest group in a denominator, how many groups are looked at, and how many are kept.
        /// </summary>
        public const int LongestGroup = 4, GroupsExamined = 1200, GroupsKept = 160;

        /// <summary>Groups in one denominator. With more, it imitates any curve.</summary>
        public const int MostGroups = 3;

        /// <summary>Sums of each length that are extended, and that get a full fit.</summary>
        public const int BeamWidth = 4, Finalists = 3;

        /// <summary>Gauss-Newton steps that rank a sum, and the rows that they use.</summary>
        public const int Steps = 7, Rows = 400;

        /// <summary>
        /// Groups that are tried as a way to keep a law inside the inequalities, and how many that do are kept.
        /// </summary>
        public const int CurbsTried = 30, Curbs = 3;

        /// <summary>Such a group starts at this size where the data is typical, which is far inside any bound.</summary>
        public const double FirstCurb = 10;

        /// <summary>The share of the sum of squares that a further symbol in a group must gain.</summary>
        public const double PricePerSymbol = 0.05;

        /// <summary>With a smaller fitted exponent a limit is approached too slowly to be of use.</summary>
        public const double LeastExponent = 0.5;
    }

    public static class Prediction
    {
        /// <summary>Above this share of the data's variation, a residual that is no noise is the error of the model.</summary>
        public const double ModelError = 0.2;

        /// <summary>Bounded terms or a long sum come within this relative error of any smooth law.</summary>
        public const double NoLaw = 0.15;

        /// <summary>
        /// Each fitted number must lower the held-out error by this share of it, and by this share of the target.
        /// </summary>
        public const double RelativeGain = 0.01, AbsoluteGain = 0.003;

        /// <summary>The same for each symbol. It only decides between laws that predict alike.</summary>
        public const double GainPerSymbol = 0.0002;

        /// <summary>A law whose divisor can vanish must predict better by this share.</summary>
        public const double GainForDivisor = 0.05;

        /// <summary>
        /// Without constraints, the likeliest law gives way only to one whose held-out error is lower by this share.
        /// </summary>
        public const double GainOverLikeliest = 0.04;

        /// <summary>A law with a larger relative error on held-out points predicts hardly better than zero does.</summary>
        public const double Useless = 0.97;

        /// <summary>A gain in log-likelihood that no choice among the listed terms has by luck.</summary>
        public const double BeyondLuck = 50;

        /// <summary>With fewer cases, leaving one out says little. More than the most are left out several at a time.</summary>
        public const int FewestCases = 3, MostCases = 16;

        /// <summary>Laws of the search without constraints that are fitted again.</summary>
        public const int LawsCarriedOver = 24;

        /// <summary>
        /// Of the measure's weight, what the target itself keeps, to settle the parts that the measure cannot see.
        /// </summary>
        public const double OutsideMeasure = 1e-3;

        /// <summary>The user is told when the constraints make the error so many times larger, and larger by this much.</summary>
        public const double CostlyRatio = 2, CostlyExcess = 0.1;
    }
}
