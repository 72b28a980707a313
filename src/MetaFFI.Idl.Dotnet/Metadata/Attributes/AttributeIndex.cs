using System.Numerics;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>
/// Which entities may have attributes. Most have none, and one pass over the table is cheaper than a search of it for each.
/// </summary>
internal sealed class AttributeIndex(MetadataReader reader)
{
    /// <summary>A dependency is asked about a few types, and is not worth the pass.</summary>
    private const int SearchesBeforeIndexing = 256;

    /// <summary>
    /// For each row number, a bit for each table. Entities that share a bit only cost a search that finds nothing.
    /// </summary>
    private volatile byte[]? _tablesByRow;
    private int _searches;

    public bool MayHaveAny(EntityHandle entity)
    {
        if (_tablesByRow is { } index)
        {
            return (SlotOf(index, entity) & BitOf(entity)) != 0;
        }

        if (Interlocked.Increment(ref _searches) == SearchesBeforeIndexing)
        {
            _tablesByRow = Build();
        }

        return true;
    }

    private static byte BitOf(EntityHandle entity) => (byte)(1 << ((int)entity.Kind & 7));

    private static ref byte SlotOf(byte[] index, EntityHandle entity) =>
        ref index[MetadataTokens.GetRowNumber(entity) & (index.Length - 1)];

    /// <summary>Null for a damaged table, where only the search for the damaged row should fail.</summary>
    private byte[]? Build()
    {
        int rows = Math.Max(reader.GetTableRowCount(TableIndex.Param), reader.MethodDefinitions.Count);
        byte[] index = new byte[BitOperations.RoundUpToPowerOf2((uint)rows + 1)];
        try
        {
            foreach (CustomAttributeHandle handle in reader.CustomAttributes)
            {
                EntityHandle parent = reader.GetCustomAttribute(handle).Parent;
                SlotOf(index, parent) |= BitOf(parent);
            }
        }
        catch (BadImageFormatException)
        {
            return null;
        }

        return index;
    }
}
