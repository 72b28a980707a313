using System.Reflection.Metadata.Ecma335;
using MetaFFI.Idl.Dotnet.Memory;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>How an entity path tells a member from its namesakes, and its long form whether or not it has any.</summary>
internal sealed record MemberSignature(string? InPath, string Long)
{
    /// <summary>Those of one type's members, by token, from the metadata of a loaded assembly.</summary>
    public static unsafe Dictionary<int, MemberSignature> ReadAll(byte* metadata, int length, int typeToken)
    {
        var copy = new NativeBuffer(length);
        new ReadOnlySpan<byte>(metadata, length).CopyTo(copy.GetSpan());
        using var module = new MetadataModule(copy, "", new NoModules(), owningAssembly: null);
        var signatures = new Dictionary<int, MemberSignature>();
        foreach (Member member in PublicMembers.Of(module.Types.Get(MetadataTokens.TypeDefinitionHandle(typeToken & 0xFFFFFF))))
        {
            Member?[] parts = member switch
            {
                PropertyMember property => [property, property.Getter, property.Setter],
                EventMember @event => [.. @event.Accessors],
                _ => [member],
            };
            foreach (Member part in parts.OfType<Member>())
            {
                string? inPath = part is MethodMember method ? method.PathSignature : part.LongSignature;
                signatures[MetadataTokens.GetToken(part.Handle)] = new MemberSignature(inPath, Namesakes.LongForm(part));
            }
        }

        return signatures;
    }

    private sealed class NoModules : IModuleLocator
    {
        public MetadataModule? FindAssembly(string simpleName) => null;

        public MetadataModule? FindModuleFile(MetadataModule beside, string fileName) => null;
    }
}
