using Tensite.Search.Formulas;

namespace Tensite;

internal static partial class Tuning
{
    /// <summary>The search for one scalar's formula. Prices and gains here are in the logarithm of the sum of squares.</summary>
    public static class Formulas
    {
        /// <summary>Enough to tell a right wave from the luckiest of 20,000 wrong ones. Every step costs in proportion.</summary>
        public const int Points = 96;

        /// <summary>Fewer points cannot tell two functions apart.</summary>
        public const int FewestPoints = 8;

        /// <summary>
        /// Pure numbers that are listed, and the symbols of the longest. Any other is reached by fitting exponents.
        /// </summary>
        public const int ListedGroups = 600, LongestGroup = 12;

        /// <summary>Each costs one constant in every product whose exponents are fitted. Laws seldom have over five.</summary>
        public const int MostBasicGroups = 9;

        /// <summary>Monomials to start from. They differ only where a scalar changes sign.</summary>
        public const int StartingMonomials = 12;

        /// <summary>The simplest groups that may take a fitted power, or be added to another in an angle.</summary>
        public const int GroupsWithFittedPower = 40, GroupsPaired = 120;

        /// <summary>
        /// Frequencies are scanned up to six periods across the data. A faster wave is found only at a usual multiple.
        /// </summary>
        public const int RadiansScanned = 40;

        /// <summary>Inputs without a unit whose sine and cosine may stand in a long sum.</summary>
        public const int SimplestAngles = 3;

        /// <summary>
        /// The libraries for settling, for the opening, and for the rest: about 1,000, 3,000 and 20,000 brackets.
        /// </summary>
        public static readonly Breadth Narrowest = new(100, 16, 16, 2, 8), Narrow = new(300, 40, 60, 4, 60),
            Wide = new(600, 120, 400, 24, 600);

        /// <summary>
        /// At an effort of 1: for what seems to be noise, and for an opening that solves over half of all laws.
        /// </summary>
        public static readonly FormulaBudget Glance = new(3, Narrow), Opening = new(8, Narrow, 1);

        /// <summary>
        /// For one factor of a tensor law, and for a scalar law. The last takes about 4 s where nothing is found.
        /// </summary>
        public static readonly FormulaBudget EachFactor = new(12, Narrow), WholeLaw = new(60, Wide, 2);

        /// <summary>A noisy law of curves with more fitted numbers may stand in for a formula with fewer.</summary>
        public const int MostUnknownsOfCurve = 3;

        /// <summary>
        /// A full match costs ten times a correlation, so it is made for the cheapest brackets and the best correlated.
        /// </summary>
        public const int AlwaysMatched = 300, Shortlisted = 200;

        /// <summary>Prices of a symbol among matches: one that only breaks ties, and one that it has to earn.</summary>
        public const double LowMatchPrice = 0.01, HighMatchPrice = 0.15;

        /// <summary>
        /// Matches that each place suggests. Inner places are many, and each is less likely to be the right one.
        /// </summary>
        public const int LeadingFactorsTried = 6, InnerFactorsTried = 3, SummandsTried = 3, BracketedTermsTried = 2,
            LookAlikesTried = 2;

        /// <summary>
        /// How far down the matches another function is looked for. One function fills the top with its variants.
        /// </summary>
        public const int MatchesPerChosen = 16;

        /// <summary>A bracket shows beside a roughly right monomial, whose exponents are fitted later.</summary>
        public const int MonomialsBesideBracket = 120;

        /// <summary>Suggestions of all places that get a trial fit, at each of the two prices.</summary>
        public const int FactorsProposed = 7, TermsProposed = 7, ExchangesProposed = 2;

        /// <summary>Of its estimated size: small enough to leave the formula finite, and large enough to keep its sign.</summary>
        public const double NewTermShare = 0.01;

        /// <summary>The powers of a bracket that laws have.</summary>
        public const double LowestPower = 0.25, HighestPower = 4;

        /// <summary>
        /// Outside these a fitted power only imitates a logarithm or an exponential. That of one group may be steeper.
        /// </summary>
        public const double LowestFittedPower = 0.05, HighestFittedPower = 4.5, HighestPowerOfGroup = 12;

        /// <summary>Levels of functions, and of brackets of any kind. Deeper formulas imitate anything.</summary>
        public const int DeepestFunction = 2, DeepestBracket = 4;

        /// <summary>A squared distance in a plane has six terms. Each search takes about 5 ms at this width.</summary>
        public const int LongestSum = 7, SubsetBeam = 6, MonomialsOfSums = 600, MultipliersOfSums = 2;

        /// <summary>A Gaussian has three factors, and a tangent two. The search takes about 30 ms.</summary>
        public const int LongestProduct = 5, FactorsOfProducts = 3000;

        /// <summary>A sum is searched again once the brackets beside it have improved the fit by this much.</summary>
        public const double GainForNewSum = 2;

        /// <summary>Levenberg-Marquardt steps for a trial, for a finalist, and with all exponents free.</summary>
        public const int TrialSteps = 3, PolishingSteps = 8, RelaxedSteps = 16;

        /// <summary>
        /// A step towards the right formula gains far more than this share. The pool's fit adds the last digits.
        /// </summary>
        public const double Tolerance = 0.01;

        /// <summary>Trials that get a full fit at each of two prices, and pruned formulas that do.</summary>
        public const int Finalists = 4, PrunedFinalists = 2;

        /// <summary>A smaller gain is only further convergence of the same fit.</summary>
        public const double LeastGain = 0.05;

        /// <summary>Where rounding all exponents at once loses more, they are rounded one product at a time.</summary>
        public const double RoundingLoss = 1;

        /// <summary>Exponents that lie this near whole ones, in all, are not tried as halves or as a fitted power.</summary>
        public const double SureRounding = 0.1;

        /// <summary>What a constant must gain. On exact data, one more term of a series gains 1 to 3.</summary>
        public const double Price = 1;

        /// <summary>The prices at which leaders are chosen, in ascending order.</summary>
        public static readonly double[] Prices = [0.3, Price, 2.5];

        /// <summary>Five symbols weigh as much as a constant.</summary>
        public const double WeightOfSymbol = 0.2;

        /// <summary>Formulas with more are not built on. They are beyond what a person writes, and slow to fit.</summary>
        public const int MostUnknowns = 10;

        /// <summary>A new best formula with more constants is at once tried with simpler parts in place of its own.</summary>
        public const int MostPlainUnknowns = 4;

        /// <summary>
        /// A size with five more constants gets a third of the turns, unless it leads the smaller ones clearly.
        /// </summary>
        public const double WaitPerUnknown = 0.2, ClearLead = 4;

        /// <summary>Expansions of the first search, and of each other, before the wide library is built.</summary>
        public const int FirstOpening = 4, OtherOpenings = 2;

        /// <summary>Expansions of the best search and of a runner-up, before they are ranked again.</summary>
        public const int LongTurn = 6, ShortTurn = 3;

        /// <summary>
        /// The share of smallest values whose error counts as absolute. Only the signed loss passes through zero.
        /// </summary>
        public const double LogShare = 0.05, SignedShare = 0.3;

        /// <summary>The same shares, from relative to absolute noise, of which the likeliest is taken at the end.</summary>
        public static readonly double[] SettlingShares = [0.02, 0.2, 0.6, 1];

        /// <summary>On logarithms, a wrong sign counts as an error of 30%: above any noise, and below a missing factor.</summary>
        public const double WrongSign = 0.1;

        /// <summary>Noise may carry a few values out of an outer function's range.</summary>
        public const double ShareWithinRange = 0.97;

        /// <summary>
        /// A formula is exact within ten times the data's rounding, or what a chain of functions keeps of a double.
        /// </summary>
        public const double RoundingAllowed = 10, FinestError = 1e-11;

        /// <summary>
        /// Fruitless expansions before a residual is taken for noise. The more constants, the likelier a shorter form.
        /// </summary>
        public const int PatiencePerUnknown = 2;

        /// <summary>The same for an exact formula, for each constant beyond the usual that is no simple number.</summary>
        public const int PatiencePerOddConstant = 6, UsualConstants = 2;

        /// <summary>A larger relative error is more likely a wave that has not been found.</summary>
        public const double LargestNoise = 0.3;

        /// <summary>
        /// Standard deviations by which neighbours' residuals must agree. Some ten orders are tested, several times.
        /// </summary>
        public const double NeighbourSigmas = 5;

        /// <summary>Leaders that are fitted on all points, and formulas that go on to the pool as rivals.</summary>
        public const int Settled = 4, Offered = 6;

        /// <summary>Single brackets that are tried there, and formulas that are snapped, which can change their order.</summary>
        public const int PlainBracketsTried = 10, Snapped = 12;

        /// <summary>A formula with more constants is a stand-in, which settling would only make longer.</summary>
        public const int MostSettledUnknowns = 6;

        /// <summary>About one arbitrary constant in twelve lies this near 1/2, 1 or 2.</summary>
        public const double SnappingDistance = 0.03;

        /// <summary>While other parts of a formula are wrong, a right bracket's constants may be this far off.</summary>
        public const double RoughDistance = 0.08;
    }
}
