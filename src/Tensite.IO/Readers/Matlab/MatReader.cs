using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Hdf5;

namespace Tensite.IO.Readers.Matlab;

/// <summary>Tells the versions of MAT files apart: 4 is a list of matrices, 5 to 7 one of elements, and 7.3 is HDF5.</summary>
internal static class MatReader
{
    public const string Objects = "cell arrays or objects; save plain arrays, or a table as table2struct(T, 'ToScalar', true)";
    public const string Sparse = "sparse; convert with full()";

    private const int HeaderLength = 128;

    public static bool Recognises(DataSource source) => Version(source.Head) > 0 || source.Head.StartsWith("MATLAB 5.0"u8)
        || IsOctaveBinary(source.Head) || MatVersion4.Recognises(source.Head);

    public static DataFile Read(DataSource source)
    {
        if (MatVersion4.Recognises(source.Head))
        {
            return MatVersion4.Read(source);
        }

        int version = Version(source.Head);
        if (version == 0)
        {
            throw IsOctaveBinary(source.Head)
                ? new InputException(
                    $"{source.Path}: Octave's own binary format is not read. Load it and save it again with: save -v7 data.mat")
                : Damage.At(source.Path, "the MAT header is not valid");
        }

        var file = new ArrayFile(source.Path, version == 1 ? "MAT 5" : "MAT 7.3") { IsMatlab = true };
        if (version == 1)
        {
            new MatElements(file, isBigEndian: source.Head[HeaderLength - 2] == 'M')
                .Read(source.ReadAllBytes().AsMemory(HeaderLength));
        }
        else
        {
            Hdf5Reader.AddTo(file, source);
        }

        return file.ToDataFile();
    }

    private static int Version(ReadOnlySpan<byte> head) => head.Length < HeaderLength ? 0 : head[(HeaderLength - 4)..] switch
    {
        [0, 1 or 2, (byte)'I', (byte)'M', ..] => head[HeaderLength - 3],
        [1 or 2, 0, (byte)'M', (byte)'I', ..] => head[HeaderLength - 4],
        _ => 0,
    };

    private static bool IsOctaveBinary(ReadOnlySpan<byte> head) => head.StartsWith("Octave-1-"u8);
}
