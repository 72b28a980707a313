using System.Numerics;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Which entities may have attributes. Most have none, and one pass over the table is cheaper than a search of it for each.</summary>
internal sealed class AttributeIndex
{
    /// <summary>For each row number, a bit for each table. Entities that share a bit only cost a search that finds nothing.</summary>
    private readonly byte[] _tablesByRow;

    public AttributeIndex(MetadataReader reader)
    {
        _tablesByRow = new byte[BitOperations.RoundUpToPowerOf2((uint)Math.Max(reader.GetTableRowCount(TableIndex.Param), reader.MethodDefinitions.Count) + 1)];
        foreach (CustomAttributeHandle handle in reader.CustomAttributes)
        {
            EntityHandle parent = reader.GetCustomAttribute(handle).Parent;
            SlotOf(parent) |= BitOf(parent);
        }
    }

    public bool MayHaveAny(EntityHandle entity) => (SlotOf(entity) & BitOf(entity)) != 0;

    private static byte BitOf(EntityHandle entity) => (byte)(1 << ((int)entity.Kind & 7));

    private ref byte SlotOf(EntityHandle entity) => ref _tablesByRow[MetadataTokens.GetRowNumber(entity) & (_tablesByRow.Length - 1)];
}
