namespace Tensite;

internal static partial class Tuning
{
    public static class Anisotropy
    {
        /// <summary>The invariants of a strain in every class end at the third degree.</summary>
        public const int HighestDegree = 3;

        /// <summary>
        /// The log-likelihood that a law may lose by being restated. The three constants that have no energy gain this much by
        /// chance once in a thousand times.
        /// </summary>
        public const double RestatingLoss = 8;

        /// <summary>A shorter law is kept if it loses by so many times the threshold, as held-out blocks then agree.</summary>
        public const double ClearLoss = 4;

        /// <summary>The largest terms of an isotropic law that are tried in other classes. Hooke's law has two.</summary>
        public const int TermsWidened = 3;

        /// <summary>A class removes a pattern if it leaves less than this share of the sum of squares.</summary>
        public const double RemainingSquares = 0.5;

        /// <summary>With fewer values for each term, noise alone could lose that share.</summary>
        public const int ValuesPerTerm = 5;
    }
}
