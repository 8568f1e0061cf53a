namespace Tensite;

internal static partial class Tuning
{
    /// <summary>
    /// The search over laws with curves. Prices here are those of a symbol, in the logarithm of the sum of squares.
    /// </summary>
    public static class Curves
    {
        /// <summary>Terms that a curve may multiply. A law with a function has short terms.</summary>
        public const int TermsListed = 2500;

        /// <summary>
        /// Laws that are built on at an effort of 1: in a search, after it with better weights, and while pruning.
        /// </summary>
        public const int Expansions = 16, PolishingExpansions = 5, PruningExpansions = 2;

        /// <summary>About a tenth of a second. Long laws use up the budget in fewer expansions.</summary>
        public const double OperationsPerExpansion = 4e8;

        /// <summary>
        /// The model of cost: passes over a column beside its projections, and operations for one function value.
        /// </summary>
        public const double PassesPerColumn = 6, OperationsPerFunction = 150;

        /// <summary>A price that only keeps useless parts out, and one at which only short laws lead.</summary>
        public const double LowPrice = 0.04, HighPrice = 0.35;

        /// <summary>The prices in the order of their turns. They span the gains of one more term of a series.</summary>
        public static readonly double[] Prices = [HighPrice, 0, 0.12, 0.8, LowPrice];

        /// <summary>Among placements: a price that only breaks ties, and one that a longer group has to earn.</summary>
        public const double LowScreeningPrice = 0.01, HighScreeningPrice = 0.6;

        /// <summary>
        /// Of the target's squares: about what the screening's straight lines leave of a steep curve with some noise.
        /// </summary>
        public const double LeftByOneGroup = 1e-3;

        /// <summary>A function of the group makes up for a wrong power of it, so few monomials and places suffice.</summary>
        public const int MonomialsScreened = 24, PlacesTried = 3;

        /// <summary>Levenberg-Marquardt steps of the first two rounds, and the fits that each round takes on average.</summary>
        public const int FirstSteps = 3, SecondSteps = 8, FirstFits = 4, SecondFits = 6, LastFits = 12;

        /// <summary>Laws that go on to the second and the last round. A few steps rank a law only roughly.</summary>
        public const int SemiFinalists = 42, Finalists = 14;

        /// <summary>Another route may give a form better starting values, but a third seldom does.</summary>
        public const int TriesPerForm = 2;

        /// <summary>
        /// A fit replaces one of the same form below this share of its sum of squares. Less is only convergence.
        /// </summary>
        public const double BetterFit = 0.98;

        /// <summary>Twice the rounding, in squares.</summary>
        public const double ExactOverRounding = 4;

        /// <summary>With more curves, more terms of one structure or more constants, a law is a stand-in.</summary>
        public const int LongestBuiltOn = 4, MostConstants = 8;

        /// <summary>In log-likelihood. A smaller gain does not renew the search's patience.</summary>
        public const double LeastProgress = 2;

        /// <summary>Once the residual is noise, a longer law has more shorter forms to try.</summary>
        public const int SymbolsPerIdleStep = 4, MostIdleStepsInNoise = 6;

        /// <summary>The share of the expansions that may be fruitless. A curve that has paid is a sign that more will.</summary>
        public const double IdleShareWithCurve = 1.0 / 3, IdleShareWithoutCurve = 1.0 / 8;

        /// <summary>A function within a function is two steps away.</summary>
        public const int FewestIdleSteps = 2;

        /// <summary>A curve leaves more than this share of the squares that the errors of derivatives cause.</summary>
        public const double LeftOfKnownError = 0.7;

        /// <summary>A first curve that loses by less than the penalty of so many constants may win once it is refined.</summary>
        public const int NearMissUnknowns = 3;

        /// <summary>
        /// Runners-up that go to the pool, where they may win under their own noise model or be named as rivals.
        /// </summary>
        public const int RivalsOffered = 4, SubstitutesOffered = 6;

        /// <summary>Among thousands of terms, each with every curve, a beam is led astray.</summary>
        public const int TermsReselected = 500, ReselectionBeam = 10, MostNewTerms = 5;

        /// <summary>The terms are chosen again for the same curves once the sum of squares has fallen to this share.</summary>
        public const double FitForReselection = 0.1;

        /// <summary>
        /// Terms are replaced by one with a curve if that may leave this multiple of the present sum of squares, or this share
        /// of those terms' own. The screening's straight lines are no more exact than that.
        /// </summary>
        public const double ToleratedGrowth = 30, ToleratedShare = 0.01;

        /// <summary>The simplest groups, and those most like a curve's own, that an edit brings into its argument.</summary>
        public const int GroupsInEdits = 12, LookAlikes = 4;

        /// <summary>Levels of a curve's tree. A deeper one holds two functions already, and is not wrapped in a third.</summary>
        public const int DeepestWrapped = 8;

        /// <summary>Beyond this power 1 + x is as good as an exponential, and beyond the next a power is not rounded.</summary>
        public const double ExponentialPower = 5, HighestRoundedPower = 8;

        /// <summary>A power this near a whole one may be a logarithm in disguise.</summary>
        public const double NearWholePower = 0.1;

        /// <summary>Inside an undone function: pure numbers listed, terms of a sum, and sets that the beam keeps.</summary>
        public const int LinearisedMonomials = 500, LinearisedTerms = 4, LinearisedBeam = 6;

        /// <summary>Inside an undone function: groups that get a fitted power, and functions that are kept.</summary>
        public const int LinearisedPowers = 3, LinearisedFunctions = 3;
    }

    /// <summary>Solving for each structure's factor at each point.</summary>
    public static class Isolation
    {
        /// <summary>
        /// Structures to choose from, and sets of each size that are kept. A law with a function has short ones.
        /// </summary>
        public const int Structures = 24, BeamWidth = 3;

        /// <summary>
        /// In the mean logarithm of the points' variance. A useless structure gains up to 0.3 at six components.
        /// </summary>
        public const double GainPerStructure = 0.35, GainPerSymbol = 0.03;

        /// <summary>Projections amplify the rounding: in the squares of a residual, and in the length of a direction.</summary>
        public const double ExactOverRounding = 10, DirectionOverRounding = 30;
    }
}
