using System.Collections.Concurrent;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Which attribute a constructor makes, and what its arguments begin with.</summary>
internal sealed record AttributeConstructor(
    KnownAttribute Kind, int ParameterCount = 0, KnownType FirstParameter = KnownType.None, bool TakesArray = false)
{
    public static readonly AttributeConstructor Unknown = new(KnownAttribute.None);
}

/// <summary>Recognises attributes by name, as compilers do: many are embedded in the assembly that uses them.</summary>
internal sealed class AttributeClassifier(MetadataModule module)
{
    private readonly ConcurrentDictionary<int, AttributeConstructor> _byToken = new();

    public AttributeConstructor Classify(EntityHandle constructor) =>
        _byToken.GetOrAdd(
            MetadataTokens.GetToken(constructor), static (token, self) => self.Recognize(MetadataTokens.EntityHandle(token)), this);

    /// <summary>The attribute's type, and the constructor's signature.</summary>
    public (EntityHandle Type, BlobHandle Signature) Locate(EntityHandle constructor)
    {
        bool isReference = constructor.Kind == HandleKind.MemberReference;
        module.RowOf(constructor, isReference ? TableIndex.MemberRef : TableIndex.MethodDef);
        if (isReference)
        {
            MemberReference reference = module.Reader.GetMemberReference((MemberReferenceHandle)constructor);
            return (reference.Parent, reference.Signature);
        }

        MethodDefinition method = module.Reader.GetMethodDefinition((MethodDefinitionHandle)constructor);
        return (method.GetDeclaringType(), method.Signature);
    }

    private AttributeConstructor Recognize(EntityHandle constructor)
    {
        (EntityHandle type, BlobHandle signature) = Locate(constructor);
        KnownAttribute kind = type.Kind is HandleKind.TypeDefinition or HandleKind.TypeReference
            ? Recognize(module.Types.GetNamed(type))
            : KnownAttribute.None;
        if (kind == KnownAttribute.None)
        {
            return AttributeConstructor.Unknown;
        }

        TypeSig[] parameters = module.Signatures.ReadMethod(signature).Parameters;
        return parameters switch
        {
            [ArraySig array, ..] => new AttributeConstructor(kind, parameters.Length, array.Element.Known, TakesArray: true),
            [var first, ..] => new AttributeConstructor(kind, parameters.Length, first.Known),
            _ => new AttributeConstructor(kind),
        };
    }

    private static KnownAttribute Recognize(NamedType type) => type.DottedName switch
    {
        "System.ObsoleteAttribute" or "Windows.Foundation.Metadata.DeprecatedAttribute" => KnownAttribute.Obsolete,
        "System.Diagnostics.CodeAnalysis.ExperimentalAttribute" or "Windows.Foundation.Metadata.ExperimentalAttribute" =>
            KnownAttribute.Experimental,
        "System.FlagsAttribute" => KnownAttribute.Flags,
        "System.ParamArrayAttribute" or "System.Runtime.CompilerServices.ParamCollectionAttribute" => KnownAttribute.Params,
        "System.Diagnostics.Contracts.PureAttribute" or "JetBrains.Annotations.PureAttribute" => KnownAttribute.Pure,
        "System.Reflection.AssemblyDescriptionAttribute" => KnownAttribute.AssemblyDescription,
        "System.Runtime.InteropServices.UnmanagedCallersOnlyAttribute" => KnownAttribute.UnmanagedCallersOnly,
        "System.Runtime.InteropServices.TypeIdentifierAttribute" => KnownAttribute.TypeIdentifier,
        "System.Runtime.Versioning.TargetFrameworkAttribute" => KnownAttribute.TargetFramework,
        "System.Runtime.Versioning.TargetPlatformAttribute" => KnownAttribute.TargetPlatform,
        "System.Runtime.CompilerServices.ExtensionAttribute" => KnownAttribute.Extension,
        "System.Runtime.CompilerServices.ExtensionMarkerAttribute" => KnownAttribute.ExtensionMarker,
        "System.Runtime.CompilerServices.IsReadOnlyAttribute" => KnownAttribute.IsReadOnly,
        "System.Runtime.CompilerServices.RequiresLocationAttribute" => KnownAttribute.RequiresLocation,
        "System.Runtime.CompilerServices.CompilerFeatureRequiredAttribute" => KnownAttribute.CompilerFeatureRequired,
        "System.Runtime.CompilerServices.IsUnmanagedAttribute" => KnownAttribute.IsUnmanaged,
        "System.Runtime.CompilerServices.IsByRefLikeAttribute" => KnownAttribute.IsByRefLike,
        "System.Runtime.CompilerServices.NullableAttribute" => KnownAttribute.Nullable,
        "System.Runtime.CompilerServices.NullableContextAttribute" => KnownAttribute.NullableContext,
        "System.Runtime.CompilerServices.DynamicAttribute" => KnownAttribute.Dynamic,
        "System.Runtime.CompilerServices.TupleElementNamesAttribute" => KnownAttribute.TupleElementNames,
        "System.Runtime.CompilerServices.DecimalConstantAttribute" => KnownAttribute.DecimalConstant,
        "System.Runtime.CompilerServices.DateTimeConstantAttribute" => KnownAttribute.DateTimeConstant,
        "System.Runtime.CompilerServices.RequiredMemberAttribute" => KnownAttribute.RequiredMember,
        "System.Runtime.CompilerServices.FixedBufferAttribute" => KnownAttribute.FixedBuffer,
        "System.Runtime.CompilerServices.ReferenceAssemblyAttribute" => KnownAttribute.ReferenceAssembly,
        _ => KnownAttribute.None,
    };
}
