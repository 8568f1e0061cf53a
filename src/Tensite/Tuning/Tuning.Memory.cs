namespace Tensite;

internal static partial class Tuning
{
    /// <summary>Shares of <c>memory_megabytes</c>. The large tables belong to different stages, so they exceed 1.</summary>
    public static class Memory
    {
        /// <summary>For each kind of column that a sample keeps. A search has several samples at a time.</summary>
        public const double OfCache = 1.0 / 16;

        /// <summary>The combinations of powers, and the bytes of one with the monomials that come of it.</summary>
        public const double OfChoices = 0.15, BytesPerChoice = 300;

        /// <summary>The bytes that hold all libraries of the search for formulas whole. Less cuts each in proportion.</summary>
        public const double HoldsAllFactors = 512e6;

        /// <summary>No library is cut below this. Half a dozen are held at a time.</summary>
        public const double OfFactors = 0.06;

        /// <summary>The evolution's populations and its workers' caches. The earlier stages' finds stay beside them.</summary>
        public const double OfEvolution = 0.35;

        /// <summary>The derivatives and products of the weak form on its grid.</summary>
        public const double OfGrids = 0.55;

        /// <summary>Arrays over that grid for the products that are being integrated.</summary>
        public const int SpareGrids = 4;

        /// <summary>Garbage is collected when the heap has grown by the first share, and again after each further one.</summary>
        public const double FirstCollection = 0.5, NextCollection = 0.1;

        /// <summary>What the search may hold. The rest is for garbage, stacks, and gaps in the heap.</summary>
        public const double MostLive = 0.75;

        /// <summary>What a member of an ensemble holds on 2,000 rows, if its search goes through every stage.</summary>
        public const double BytesPerMember = 64e6;
    }
}
