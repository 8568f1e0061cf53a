using System.Text;
using PureHDF;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Hdf5;

/// <summary>A DataFrame in pandas' default layout: the columns of one type together in a block, their names beside it.</summary>
internal static class PandasFrame
{
    public static void Read(IH5Group frame, string name, string layout, Hdf5Datasets datasets, ArrayFile file)
    {
        if (layout != "frame" || !frame.LinkExists("block0_items"))
        {
            file.Skipped.Add(name, $"pandas' layout '{layout}'; save a DataFrame with to_parquet, or with format='fixed'");
            return;
        }

        // "N." is a pickled None: an index without a name only counts the rows.
        IH5Dataset? index = frame.LinkExists("axis1") ? frame.Dataset("axis1") : null;
        if (index is not null && index.AttributeExists("name")
            && Hdf5Details.Text(index.Attribute("name")) is not (null or "N.") and var title)
        {
            datasets.Add(index, $"{name}/{title}", []);
        }

        for (int block = 0; frame.LinkExists($"block{block}_items"); block++)
        {
            IH5Dataset items = frame.Dataset($"block{block}_items"), values = frame.Dataset($"block{block}_values");
            byte[] labels = datasets.ReadBytes(items);
            string[] names = [.. labels.Chunk(items.Type.Size).Select(label => Hdf5Details.NumberOf(items.Type) is { } number
                ? FormattableString.Invariant($"{name}/{number.Read(label)}")
                : $"{name}/{Encoding.UTF8.GetString(label).TrimEnd('\0')}")];
            if (Hdf5Details.NumberOf(values.Type) is { } type && !values.AttributeExists("value_type"))
            {
                double[] all = type.ReadAll(datasets.ReadBytes(values));
                foreach ((string column, double[] cells) in names.Zip(Columns.Split(all, names.Length)))
                {
                    file.Add(new(column, [cells.Length], cells));
                }
            }
            else
            {
                Array.ForEach(names, column => file.Skipped.Add(column, ArrayFile.NotNumbers));
            }
        }
    }
}
