using System.IO.Hashing;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Text;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>
/// Finds a definition or a forwarder by name. Nearly every run asks the core library for a few of its thousands of
/// types, so the names are hashed where they lie and never become strings.
/// </summary>
internal sealed class TypeNameIndex
{
    private readonly MetadataReader _reader;
    private readonly Dictionary<long, int> _tokens;

    public TypeNameIndex(MetadataReader reader)
    {
        _reader = reader;
        _tokens = new(reader.TypeDefinitions.Count + reader.ExportedTypes.Count);
        foreach (TypeDefinitionHandle handle in reader.TypeDefinitions)
        {
            TypeDefinition definition = reader.GetTypeDefinition(handle);
            Add(handle, definition.IsNested ? definition.GetDeclaringType() : default, definition.Namespace, definition.Name);
        }

        foreach (ExportedTypeHandle handle in reader.ExportedTypes)
        {
            ExportedType exported = reader.GetExportedType(handle);
            if (exported.Implementation.Kind != HandleKind.ExportedType)
            {
                Add(handle, default, exported.Namespace, exported.Name);
            }
        }
    }

    /// <summary>A nil handle where there is none.</summary>
    public EntityHandle Find(string @namespace, string name, TypeDefinitionHandle enclosing) =>
        _tokens.TryGetValue(KeyOf(enclosing, Encoding.UTF8.GetBytes(@namespace), Encoding.UTF8.GetBytes(name)), out int token)
            ? MetadataTokens.EntityHandle(token)
            : default;

    /// <summary>With 64 bits and a seed that differs in each process, two names do not share a key by chance or by design.</summary>
    private static long KeyOf(TypeDefinitionHandle enclosing, ReadOnlySpan<byte> @namespace, ReadOnlySpan<byte> name) =>
        (long)XxHash3.HashToUInt64(name, (long)XxHash3.HashToUInt64(@namespace, Hashes.Seed + MetadataTokens.GetRowNumber(enclosing)));

    private void Add(EntityHandle type, TypeDefinitionHandle enclosing, StringHandle @namespace, StringHandle name) =>
        _tokens.TryAdd(KeyOf(enclosing, BytesOf(@namespace), BytesOf(name)), MetadataTokens.GetToken(type));

    private unsafe ReadOnlySpan<byte> BytesOf(StringHandle handle)
    {
        BlobReader text = _reader.GetBlobReader(handle);
        return text.Length <= Limits.NameCharacters * 4
            ? new ReadOnlySpan<byte>(text.StartPointer, text.Length)
            : throw LimitExceededException.For("a name", Limits.NameCharacters, "characters");
    }
}
