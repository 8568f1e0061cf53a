using System.Collections;
using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using System.Xml.XPath;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Xdmf;

/// <summary>The XML of an XDMF file, in which one element may stand for others by XInclude or by a reference.</summary>
internal sealed class XdmfDocument
{
    // Entities are commonly short names for the HDF5 file and for sizes.
    private const int MostEntityCharacters = 16 << 20;

    private readonly XDocument _document;
    private readonly Dictionary<string, XElement[]> _found = [];

    public XdmfDocument(DataSource source)
    {
        Path = source.Path;
        byte[] bytes = source.ReadAllBytes();
        XmlReader Open() => XmlReader.Create(new MemoryStream(bytes), new()
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = null,
            MaxCharactersFromEntities = MostEntityCharacters,
            CloseInput = true,
        });
        try
        {
            using XmlReader survey = Open(), reader = Open();
            while (survey.Read())
            {
                Limits.CheckNesting(survey.Depth, Path);
            }

            _document = XDocument.Load(reader);
        }
        catch (XmlException error)
        {
            throw Damage.At(Path, $"it is not valid XML ({error.Message.TrimEnd('.')})", error);
        }
    }

    public string Path { get; }

    public XElement Root => _document.Root!;

    /// <summary>The first of these attributes that it has. XDMF has two names for many, and ignores letter case.</summary>
    public static string? Property(XElement element, params string[] names) => names
        .Select(name => element.Attributes().FirstOrDefault(own => Same(own.Name.LocalName, name)))
        .FirstOrDefault(attribute => attribute is not null)?.Value.Trim();

    /// <summary>As <see cref="Property"/>, in capitals.</summary>
    public static string? Keyword(XElement element, params string[] names) => Property(element, names)?.ToUpperInvariant();

    public int[]? Counts(XElement element, params string[] names) => Property(element, names)
        ?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        .Select(word => int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            ? count
            : throw Damage.At(Path, $"<{element.Name.LocalName}> has no valid {names[0]}"))
        .ToArray();

    /// <summary>An element's children of one kind, with what they include or refer to in their place.</summary>
    public List<XElement> Children(XElement parent, string name) => [.. parent.Elements()
        .SelectMany(child => Resolve(child, name, depth: 0)).Where(child => Same(child.Name.LocalName, name))];

    public XElement Child(XElement parent, string name) =>
        Children(parent, name) is [var first, ..] ? first : throw Damage.At(Path, $"<{parent.Name.LocalName}> has no <{name}>");

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private XElement[] Resolve(XElement element, string wanted, int depth)
    {
        Limits.CheckNesting(depth, Path);
        string? reference = Same(element.Name.LocalName, wanted) ? Property(element, "Reference") : null;
        string? query = element.Name.LocalName == "include" ? Pointer(element)
            : reference is not null && Same(reference, "XML") ? element.Value.Trim()
            : reference;
        if (query is null)
        {
            return [element];
        }

        // Only a lone target is followed further, so that includes of includes cannot multiply.
        return Find(query) is var found && found is [var only] ? Resolve(only, wanted, depth + 1) : found;
    }

    private string Pointer(XElement include)
    {
        if (Property(include, "href") is { Length: > 0 } other)
        {
            throw new InputException($"{Path} includes the file '{other}', which is not followed. Name that file itself, "
                + "or join them with 'xmllint --xinclude'.");
        }

        string pointer = Property(include, "xpointer") ?? "";
        return pointer.Split('(', 2) switch
        {
            ["xpointer", [.. var query, ')']] => query,
            ["element", [.. var steps, ')']] => string.Concat(steps.Split('/').Skip(1).Select(step => $"/*[{step}]")),
            _ => throw Damage.At(Path, $"the pointer '{Wording.Clip(pointer)}' is not valid"),
        };
    }

    private XElement[] Find(string query)
    {
        try
        {
            if (!_found.TryGetValue(query, out XElement[]? found))
            {
                _found[query] = found = [.. (_document.XPathEvaluate(query) as IEnumerable)?.OfType<XElement>() ?? []];
            }

            return found.Length > 0 ? found : throw Damage.At(Path, $"nothing is found at '{Wording.Clip(query)}'");
        }
        catch (Exception error) when (error is XPathException or NotSupportedException)
        {
            throw Damage.At(Path, $"the pointer '{Wording.Clip(query)}' is not valid", error);
        }
    }
}
