namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>The block of one method. Its comment is that of the compiler's <paramref name="Marker"/> type.</summary>
internal sealed record ExtensionBlock(TypeSig Receiver, DefinedType Marker)
{
    /// <summary>The extension property that the method is an accessor of. Its attributes are on no other row.</summary>
    public PropertyMember? Property { get; init; }
}

/// <summary>
/// Ties the static methods that implement C# 14 extension blocks to the type they extend. Only those of instance
/// methods carry <c>ExtensionAttribute</c>; the rest are found through the skeletons in the compiler's nested types.
/// </summary>
internal static class ExtensionBlocks
{
    /// <summary>By <see cref="DocumentationId.SlotOf"/> of the implementing method.</summary>
    public static Dictionary<string, ExtensionBlock> In(DefinedType staticClass)
    {
        var blocks = new Dictionary<string, ExtensionBlock>();
        TypeTable types = staticClass.Module.Types;
        foreach (DefinedType grouping
            in types.NestedIn(staticClass).Where(nested => nested.Name.StartsWith("<G>$", StringComparison.Ordinal)))
        {
            foreach ((Member source, MethodMember skeleton) in PublicMembers.Of(grouping).SelectMany(MethodsOf, ValueTuple.Create))
            {
                string? markerName = skeleton.ReadAttributes().ReadString(KnownAttribute.ExtensionMarker);
                DefinedType? marker = markerName is null ? null : TypeResolver.ResolveNested(grouping.Resolve(), "", markerName).Type;
                if (marker is null || ReadReceiver(marker) is not { } receiver)
                {
                    continue;
                }

                // The implementation takes the block's type parameters before its own.
                MethodSig declared = skeleton.ReadSignature();
                var moved = new TypeArguments(
                    TypeParameterSig.Range(0, grouping.Arity, ofMethod: true),
                    TypeParameterSig.Range(grouping.Arity, declared.Arity, ofMethod: true));
                MethodSig implementation = declared with
                {
                    Arity = grouping.Arity + declared.Arity,
                    Parameters = moved.Apply(skeleton.IsStatic ? declared.Parameters : [receiver, .. declared.Parameters]),
                };
                string slot = $"M:{skeleton.Name}{SignatureText.Short(implementation, withReturnType: false)}";
                blocks[slot] = new ExtensionBlock(receiver.Substitute(moved), marker) { Property = source as PropertyMember };
            }
        }

        return blocks;
    }

    private static IEnumerable<MethodMember> MethodsOf(Member member) =>
        (member is PropertyMember property ? [property.Getter, property.Setter] : new[] { member as MethodMember }).OfType<MethodMember>();

    private static TypeSig? ReadReceiver(DefinedType marker)
    {
        MetadataModule module = marker.Module;
        return marker.Definition.GetMethods().Take(1)
            .SelectMany(method => module.Signatures.ReadMethodOrAny(module.Reader.GetMethodDefinition(method).Signature).Parameters)
            .FirstOrDefault();
    }
}
