using Tensite.IO.Readers.CalculiX;
using Tensite.IO.Readers.EnSight;
using Tensite.IO.Readers.Hdf5;
using Tensite.IO.Readers.Listings;
using Tensite.IO.Readers.Matlab;
using Tensite.IO.Readers.NumPy;
using Tensite.IO.Readers.OpenFoam;
using Tensite.IO.Readers.Parquet;
using Tensite.IO.Readers.Tecplot;
using Tensite.IO.Readers.Text;
using Tensite.IO.Readers.Vtk;
using Tensite.IO.Readers.Workbook;
using Tensite.IO.Readers.Xdmf;

namespace Tensite.IO.Readers;

/// <summary>Reads a file or folder of any known format, which it recognises by content.</summary>
internal static class DataReader
{
    /// <exception cref="InputException">The data is missing, unreadable, damaged or in a format that is not read.</exception>
    public static DataFile Read(string path, ReadOptions options)
    {
        try
        {
            return path.Length == 0 || path.Contains('\0', StringComparison.Ordinal)
                ? throw new InputException($"'{path}' is not a path. Name a data file or folder.")
                : Dispatch(new DataSource(path), options);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw Explain(path, error);
        }
    }

    // One line for each format. Delimited text has no signature, so it comes last.
    private static DataFile Dispatch(DataSource source, ReadOptions options) => source switch
    {
        // Folders, and files that belong to one.
        _ when FoamReader.Recognises(source) => FoamReader.Read(source, options),
        { IsFolder: true } => throw new InputException(
            $"{source.Path} is a folder, but not an OpenFOAM case or time folder. Name a data file in it."),

        // Binary formats.
        _ when WorkbookReader.Recognises(source) => WorkbookReader.Read(source, options),
        _ when VtkReader.Recognises(source) => VtkReader.Read(source, options),
        _ when FrdReader.Recognises(source) => FrdReader.Read(source, options),
        _ when EnSightReader.Recognises(source) => EnSightReader.Read(source, options),
        _ when MatReader.Recognises(source) => MatReader.Read(source),
        _ when NumPyReader.Recognises(source) => NumPyReader.Read(source),
        _ when Hdf5Reader.Recognises(source) => Hdf5Reader.Read(source),
        _ when ParquetFileReader.Recognises(source) => ParquetFileReader.Read(source),

        // Text formats.
        _ when XdmfReader.Recognises(source) => XdmfReader.Read(source, options),
        _ when OctaveText.Recognises(source) => OctaveText.Read(source),
        _ when TecplotReader.Recognises(source) => TecplotReader.Read(source, options),
        _ when ListingReader.FormatOf(source) is { } listing => ListingReader.Read(source, listing, options),
        _ => ForeignFormats.Refusal(source) is { } refusal ? throw refusal : DelimitedReader.Read(source, options),
    };

    private static InputException Explain(string path, Exception error) => error switch
    {
        FileNotFoundException missing => NotFound(File.Exists(path) || Directory.Exists(path) ? missing.FileName ?? path : path),
        DirectoryNotFoundException when !Path.Exists(path) => NotFound(path),
        UnauthorizedAccessException => new($"{path}: permission to read it was denied.", error),
        InvalidDataException corrupt => Inflation.Corrupt(path, corrupt),
        EndOfStreamException => new($"{path}: the file ends too soon. Copy or write it again.", error),
        _ => new($"{path} cannot be read: {error.Message}", error),
    };

    public static InputException NotFound(string path)
    {
        var folder = new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
        IEnumerable<string> siblings = folder.Exists
            ? folder.EnumerateFileSystemInfos("*", new EnumerationOptions()).Select(entry => entry.Name)
            : [];
        string hint = Spelling.Hint(Path.GetFileName(path), siblings);
        return new InputException($"{path}: there is no such file or folder.{(hint.Length > 0 ? hint : " Check the path.")}");
    }
}
