namespace Tensite;

internal static partial class Tuning
{
    public static class NoisyInputs
    {
        /// <summary>Noisy copies of the inputs. With four, their own scatter adds about a tenth to the intervals.</summary>
        public const int Copies = 4;

        /// <summary>
        /// The step of the central differences, in standard deviations. A short one keeps positive inputs positive.
        /// </summary>
        public const double Step = 0.25;

        /// <summary>Weights level off for values within 14 typical residuals of zero: this is the square of that.</summary>
        public const double WeightFloor = 200;

        /// <summary>
        /// A linear law needs two Gauss-Newton steps. One with functions that needs more than this is not determined.
        /// </summary>
        public const int MostSteps = 8;

        /// <summary>A step that gains less, in squared standard errors, moves no number by a tenth of its error.</summary>
        public const double Settled = 0.01;

        /// <summary>The luckiest of some thousand useless terms gains about this much for each effective unknown.</summary>
        public const double LuckPerUnknown = 7;

        /// <summary>
        /// Few terms of physical laws are longer. Beyond it, the price of a term grows with the square of its length.
        /// </summary>
        public const double UsualSymbols = 6;

        /// <summary>The share of the correction that is itself uncertain: noise is seldom known to better than a tenth.</summary>
        public const double CorrectionError = 0.2;

        /// <summary>The cheapest terms of the plain search that are tried in the corrected law, and how often.</summary>
        public const int TermsExchanged = 40, MostRounds = 16;

        /// <summary>Of a derivative's estimated error: one standard deviation of the factor by which it is off.</summary>
        public const double SystematicShare = 0.5;

        /// <summary>
        /// The error of a derivative is only an estimate, so a correction of more than this share is not trusted.
        /// </summary>
        public const double LargestShift = 0.25;

        /// <summary>
        /// A larger error comes from noise or from a few corners, and says little about what the other rows can show.
        /// </summary>
        public const double SmoothDerivativeError = 0.02;

        /// <summary>
        /// Within such an error, a further term must lower the residual by this factor. The error itself yields far less.
        /// </summary>
        public const double RealGain = 2;

        /// <summary>A derivative with a smaller relative error moves no number visibly.</summary>
        public const double LeastDerivativeError = 1e-4;
    }

    public static class Outliers
    {
        /// <summary>With 9, a scalar is an outlier beyond five standard deviations.</summary>
        public const double LogOdds = 9;

        /// <summary>
        /// More rows than this share are not stray ones, but a part of the data that the law does not describe.
        /// </summary>
        public const double LargestShare = 0.15;

        /// <summary>
        /// An approximation that is within the noise at most rows may pass the cutoff at some, but not by this far.
        /// </summary>
        public const double WildSigmas = 12;

        /// <summary>The most that the right shape of the noise gains over the one that outliers chose.</summary>
        public const double ShapeGainPerRow = 0.25;

        /// <summary>What is left of an outlier's weight. It is not zero, so that weights can be divided by.</summary>
        public const double Weight = 1e-9;

        /// <summary>The rows that are set aside settle in two or three rounds, as do the laws of a trimmed search.</summary>
        public const int Rounds = 5;

        /// <summary>
        /// The bulk leaves out this share at each end. A row is extreme when it lies this many widths of the bulk outside.
        /// </summary>
        public const double BulkTail = 0.1, BulkReach = 0.5;

        /// <summary>The trimmed search only has to find the large terms, after which the outliers are plain to see.</summary>
        public const int TermsListed = 1500;

        /// <summary>Stray rows that escape the trimming give a false term several times the gain that noise does.</summary>
        public const double PenaltyFactor = 3;

        /// <summary>Outliers lie together if this share of them, and so many, are the most extreme rows of one group.</summary>
        public const double Clustered = 0.75, FewestClustered = 4;

        /// <summary>
        /// They part from the law gradually if the innermost is off by under this share, and the outermost so much more.
        /// </summary>
        public const double GradualStart = 0.2, GradualGrowth = 2;
    }

    public static class Faults
    {
        /// <summary>
        /// Of the residual of a series. Offsets that leave more, with a pattern, are not what the series stands for.
        /// </summary>
        public const double LeftByOffsets = 0.5;

        /// <summary>
        /// What a fault must gain beyond the penalty of its numbers: odds of 20,000 to 1, as it is looked for in every run.
        /// </summary>
        public const double Evidence = 10;

        /// <summary>
        /// The search with offsets only has to find the large terms, as the full search is repeated without them.
        /// </summary>
        public const int OffsetTerms = 1500;

        /// <summary>Large terms are found with a narrow beam.</summary>
        public const int BriefBeam = 6;

        /// <summary>
        /// An input's offset must explain a sixth of the variance of the residual, which a missing term seldom mimics.
        /// </summary>
        public const double OffsetRatio = 1.2;

        /// <summary>Rows on which other readings are tried. A wrong reading is a large effect.</summary>
        public const int Rows = 200;

        /// <summary>The right reading lowers the error over five times at 1% noise, and a wrong one at most 1.3 times.</summary>
        public const double ErrorRatio = 1.5;

        /// <summary>On few rows the best of some thirty readings can halve the error by chance, but not gain this much.</summary>
        public const double ReadingEvidence = 25;

        /// <summary>Readings whose errors are within this factor are equally good, and the likelier one is named.</summary>
        public const double Tie = 1.15;

        /// <summary>
        /// Above this relative residual the true terms may be missing, and this many listed ones are fitted too.
        /// </summary>
        public const double PoorFit = 0.08;

        /// <inheritdoc cref="PoorFit"/>
        public const int FurtherTerms = 40;

        /// <summary>A step, in standard deviations of an input, that is small enough for the law to answer linearly.</summary>
        public const double Nudge = 1e-3;

        /// <summary>
        /// The best of a dozen profiles for each input gains up to 5 by chance, and more where the noise has another shape.
        /// </summary>
        public const double NoiseEvidence = 12;

        /// <summary>Noise of this share lowers a coefficient by 1%, which is beyond most intervals.</summary>
        public const double BiasingNoise = 0.1;

        /// <summary>
        /// A residual lies along a term if the excess there is this far beyond chance, and this share of the whole.
        /// </summary>
        public const double Sigmas = 4.5, AlongShare = 0.12;

        /// <summary>
        /// A factor that varies by less is ordinary noise in a measured scalar. One that varies by more is a missing input.
        /// </summary>
        public const double NoticeableVariation = 0.02, LargeVariation = 0.05;

        /// <summary>A term that leaves a smaller relative error is not worth a hunt for a further input.</summary>
        public const double NoticeableTerm = 0.03;

        /// <summary>
        /// Noise in a tensor is itself a term without a mean, so a missing one must gain this many times as much.
        /// </summary>
        public const double BeyondNoisyInputs = 1.5;

        /// <summary>Standard errors of an input's exponent in the size of the scatter. Some ten inputs are tried.</summary>
        public const double ScatterSigmas = 3.5;

        /// <summary>
        /// Of one component's residual, what the others leave at most if they are tied to it. Noise leaves all.
        /// </summary>
        public const double TiedShare = 0.3;

        /// <summary>Of one component of the target, what the others leave at most if an identity ties them.</summary>
        public const double IdentityShare = 1e-3;

        /// <summary>An input with more noise than this share would be of no use, so such a scatter has another cause.</summary>
        public const double MostNoise = 0.75;

        /// <summary>Stated noise is seldom known better than to this factor.</summary>
        public const double BeyondKnownErrors = 1.5;

        /// <summary>The estimate of a derivative's error is good to a factor of about two.</summary>
        public const double BelowDerivativeError = 0.5;
    }
}
