namespace Tensite;

internal static partial class Tuning
{
    public static class Energies
    {
        /// <summary>Energy terms are much alike, so a beam of the usual width keeps false ones. 100 to 300 do not.</summary>
        public const int BeamWidth = 100;

        /// <summary>
        /// With inner constants the list is five times as long, and the fits of the finalists mend a rough choice.
        /// </summary>
        public const int MixedBeamWidth = 50;

        /// <summary>
        /// Nearly all published models have no more terms, and long sets cost most of a search, so these go first.
        /// </summary>
        public const int ShortLaw = 5;

        /// <summary>A longer sum with inner constants is a patchwork.</summary>
        public const int LongMixedLaw = 7;

        /// <summary>Searches with the constants that the last one fitted. The third seldom finds anything.</summary>
        public const int Rounds = 3;

        /// <summary>Forms of each size that are fitted in full, since a starting grid ranks them only roughly.</summary>
        public const int Finalists = 5;

        /// <summary>Ogden's three terms are the most that tests can determine.</summary>
        public const int MostCurves = 3;

        /// <summary>Scalar inputs that may multiply a term. Each repeats the whole list.</summary>
        public const int MostMultipliers = 4;

        /// <summary>
        /// What a negative coefficient must gain: as much as a further term. It is seldom stable outside the data.
        /// </summary>
        public const double PerNegative = 5;

        /// <summary>A pole stays this factor beyond the data. A nearer one moves in to fit the last point alone.</summary>
        public const double PoleMargin = 1.03;

        /// <summary>No exponential grows by more than this power of e over the data, for the same reason.</summary>
        public const double MostGrowth = 12;

        /// <summary>The starts of an exponential, as powers of e over the data. Each is within reach of its neighbours.</summary>
        public static readonly double[] Growths = [0.15, 0.4, 0.8, 1.4, 2.2, 3.3, 5, 7.5];

        /// <summary>The starts of a pole, over the largest value of the data.</summary>
        public static readonly double[] Poles = [1.08, 1.2, 1.45, 1.9, 3, 6];

        /// <summary>The starts of an exponent of the stretches, of either sign. Brain tissue has about 20.</summary>
        public static readonly double[] Exponents = [0.5, 1, 1.5, 2.5, 3, 4, 5, 6.5, 8, 11, 15, 20, 27];

        /// <summary>The starts of a foam's exponent of the volume: Poisson's ratios of about 0.08, 0.25 and 0.42.</summary>
        public static readonly double[] VolumeExponents = [0.1, 0.5, 2.5];

        /// <summary>The starts of the fibres' dispersion, which lies between 0 and a third.</summary>
        public static readonly double[] Dispersions = [0.07, 0.15, 0.24];

        /// <summary>A vector whose length is this near to 1 is a direction as it stands.</summary>
        public const double UnitLength = 1e-6;

        /// <summary>
        /// Stability is checked between this stretch and its inverse, as Abaqus does, in so many steps each way.
        /// </summary>
        public const double LargestStretch = 10, StabilitySteps = 100;

        /// <summary>Terms of up to so many symbols are the usual ones, whose absence the tests ought to show.</summary>
        public const int UsualCost = 3;

        /// <summary>Energies that differ by a smaller share in all directions are one, fitted twice.</summary>
        public const double Respelt = 1e-4;

        /// <summary>A term is undecided if two standard errors of it change a standard test by this share.</summary>
        public const double Undecided = 0.1;
    }
}
