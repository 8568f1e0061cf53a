using Tensite.Search.Evolution.Genetics;

namespace Tensite.Search.Evolution.Scoring;

/// <summary>
/// A node of an expression tree. A product has its tensor as <see cref="A"/> and its scalar as <see cref="B"/>.
/// </summary>
internal struct GeneNode
{
    public Primitive Primitive;
    public byte Rank;

    /// <summary>Whether a factor of it is a sum.</summary>
    public bool HasSum;

    /// <summary>Whether there is a constant in the subtree.</summary>
    public bool HasConstants;

    /// <summary>The arguments' nodes, or the index of a terminal.</summary>
    public int A, B;

    /// <summary>The complexity of the subtree.</summary>
    public int Cost;

    /// <summary>Where in the host its constant lies.</summary>
    public int Address;
    public double Constant;
    public ulong Unit;

    /// <summary>A hash of the subtree. Equal keys mean equal values, to the last bit.</summary>
    public ulong Key;
}
