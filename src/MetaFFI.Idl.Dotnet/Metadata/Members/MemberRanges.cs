using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>
/// Which properties and events each type owns. <c>TypeDefinition.GetProperties</c> searches the whole map table on
/// every call, which is quadratic in the number of types, so the maps (ECMA-335 II.22.12, II.22.35) are indexed once.
/// </summary>
internal sealed class MemberRanges
{
    private readonly MetadataReader _reader;
    private readonly (int First, int Count)[] _properties;
    private readonly (int First, int Count)[] _events;

    public MemberRanges(MetadataReader reader)
    {
        _reader = reader;
        _properties = ReadMap(TableIndex.PropertyMap, TableIndex.Property);
        _events = ReadMap(TableIndex.EventMap, TableIndex.Event);

        // Lists that overlap would let a small file give every type every member.
        long methods = 0;
        long fields = 0;
        foreach (TypeDefinitionHandle handle in reader.TypeDefinitions)
        {
            TypeDefinition type = reader.GetTypeDefinition(handle);
            methods += Math.Abs((long)type.GetMethods().Count);
            fields += Math.Abs((long)type.GetFields().Count);
        }

        if (methods > reader.MethodDefinitions.Count || fields > reader.FieldDefinitions.Count)
        {
            throw new BadImageFormatException("the method or field lists of the types overlap, or run past their table");
        }
    }

    // Uncompressed metadata may reach its rows through a pointer table, which only the stock reader follows.
    public IEnumerable<PropertyDefinitionHandle> PropertiesOf(TypeDefinitionHandle type) =>
        _reader.GetTableRowCount(TableIndex.PropertyPtr) > 0
        ? _reader.GetTypeDefinition(type).GetProperties()
        : Rows(_properties, type, MetadataTokens.PropertyDefinitionHandle);

    public IEnumerable<EventDefinitionHandle> EventsOf(TypeDefinitionHandle type) => _reader.GetTableRowCount(TableIndex.EventPtr) > 0
        ? _reader.GetTypeDefinition(type).GetEvents()
        : Rows(_events, type, MetadataTokens.EventDefinitionHandle);

    private static IEnumerable<THandle> Rows<THandle>(
        (int First, int Count)[] map, TypeDefinitionHandle type, Func<int, THandle> toHandle) =>
        map[MetadataTokens.GetRowNumber(type)] is { Count: > 0 } range ? Enumerable.Range(range.First, range.Count).Select(toHandle) : [];

    private unsafe (int First, int Count)[] ReadMap(TableIndex map, TableIndex members)
    {
        var ranges = new (int First, int Count)[_reader.TypeDefinitions.Count + 1];
        int rows = _reader.GetTableRowCount(map);
        if (rows == 0)
        {
            return ranges;
        }

        int rowSize = _reader.GetTableRowSize(map);
        int parentSize = rowSize == 8 || _reader.TypeDefinitions.Count > ushort.MaxValue ? 4 : 2;
        var table = new BlobReader(_reader.MetadataPointer + _reader.GetTableMetadataOffset(map), rows * rowSize);
        int end = _reader.GetTableRowCount(members) + 1;
        for (int row = rows - 1; row >= 0; row--)
        {
            table.Offset = row * rowSize;
            int parent = parentSize == 4 ? table.ReadInt32() : table.ReadUInt16();
            int first = rowSize - parentSize == 4 ? table.ReadInt32() : table.ReadUInt16();
            if (parent < 1 || parent >= ranges.Length || first < 1 || first > end)
            {
                throw new BadImageFormatException($"row {row + 1} of the {map} table points outside its tables or out of order");
            }

            ranges[parent] = (first, end - first);
            end = first;
        }

        return ranges;
    }
}
