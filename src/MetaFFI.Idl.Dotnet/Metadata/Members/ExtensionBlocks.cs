namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>
/// Ties the static methods that implement C# 14 extension blocks to the type they extend. Only those of instance
/// methods carry <c>ExtensionAttribute</c>; the rest are found through the skeletons in the compiler's nested types.
/// </summary>
internal static class ExtensionBlocks
{
    /// <summary>The extended type, by <see cref="DocumentationId.SlotOf"/> of the implementing method.</summary>
    public static Dictionary<string, TypeSig> ReceiversIn(DefinedType staticClass)
    {
        var receivers = new Dictionary<string, TypeSig>();
        TypeTable types = staticClass.Module.Types;
        foreach (DefinedType grouping
            in types.NestedIn(staticClass).Where(nested => nested.Name.StartsWith("<G>$", StringComparison.Ordinal)))
        {
            foreach (MethodMember skeleton in PublicMembers.Of(grouping).SelectMany(MethodsOf))
            {
                string? markerName = skeleton.ReadAttributes().ReadString(KnownAttribute.ExtensionMarker);
                if (markerName is null || ReadReceiver(grouping, markerName) is not { } receiver)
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
                receivers[$"M:{skeleton.Name}{SignatureText.Short(implementation, withReturnType: false)}"] = receiver.Substitute(moved);
            }
        }

        return receivers;
    }

    private static IEnumerable<MethodMember> MethodsOf(Member member) =>
        (member is PropertyMember property ? [property.Getter, property.Setter] : new[] { member as MethodMember }).OfType<MethodMember>();

    private static TypeSig? ReadReceiver(DefinedType grouping, string markerName)
    {
        if (TypeResolver.ResolveNested(grouping.Resolve(), "", markerName).Type is not { } marker)
        {
            return null;
        }

        MetadataModule module = marker.Module;
        return marker.Definition.GetMethods().Take(1)
            .SelectMany(method => module.Signatures.ReadMethod(module.Reader.GetMethodDefinition(method).Signature).Parameters)
            .FirstOrDefault();
    }
}
