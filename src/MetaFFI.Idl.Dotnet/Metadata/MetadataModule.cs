using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Memory;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>The metadata of one file. Safe to read from many threads.</summary>
internal sealed class MetadataModule : IDisposable
{
    private readonly NativeBuffer _metadata;
    private readonly Lazy<MemberRanges> _memberRanges;

    /// <summary>Takes over <paramref name="metadata"/> once it succeeds. A module file gets its assembly's name from its owner.</summary>
    public unsafe MetadataModule(NativeBuffer metadata, string path, IModuleLocator locator, string? owningAssembly)
    {
        _metadata = metadata;
        Path = path;
        Locator = locator;
        try
        {
            // No Windows Runtime projection: a .winmd is described as it is, and need not refer to mscorlib.
            Reader = new MetadataReader(metadata.Pointer, metadata.Length, MetadataReaderOptions.None);
        }
        catch (Exception error) when (error is OverflowException or ArgumentException or InvalidOperationException)
        {
            throw new BadImageFormatException("a size or offset in the stream headers is impossible", error);
        }

        AssemblyName = Reader.IsAssembly
            ? ReadName(Reader.GetAssemblyDefinition().Name)
            : owningAssembly ?? System.IO.Path.GetFileNameWithoutExtension(ReadName(Reader.GetModuleDefinition().Name));
        Types = new TypeTable(this);
        Signatures = new SignatureReader(this);
        Attributes = new AttributeClassifier(this);
        AttributeIndex = new AttributeIndex(Reader);
        _memberRanges = new(() => new MemberRanges(Reader));
    }

    public string Path { get; }

    public string AssemblyName { get; }

    public MetadataReader Reader { get; }

    public IModuleLocator Locator { get; }

    public TypeTable Types { get; }

    public SignatureReader Signatures { get; }

    public AttributeClassifier Attributes { get; }

    public AttributeIndex AttributeIndex { get; }

    public MemberRanges MemberRanges => _memberRanges.Value;

    /// <summary>The row of a handle that came from the file, checked against its table.</summary>
    public int RowOf(EntityHandle handle, TableIndex table)
    {
        int row = MetadataTokens.GetRowNumber(handle);
        return row >= 1 && row <= Reader.GetTableRowCount(table)
            ? row
            : throw new BadImageFormatException($"a reference to row {row} of the {table} table, which has no such row");
    }

    public string ReadName(StringHandle handle)
    {
        string name = Reader.GetString(handle);
        return name.Length <= Limits.NameCharacters
            ? name
            : throw LimitExceededException.For("a name", Limits.NameCharacters, "characters");
    }

    public string[] ReadNames(GenericParameterHandleCollection parameters)
    {
        string[] names = parameters.Count == 0 ? [] : new string[TypeSig.CheckParts(parameters.Count)];
        var budget = TextBudget.ForOneList("the text of its type parameters");
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = budget.Spend(ReadName(Reader.GetGenericParameter(parameters[i]).Name));
        }

        return names;
    }

    public void Dispose() => _metadata.Free();
}
