using System.Collections.Concurrent;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>
/// Decodes signature blobs (ECMA-335 II.23.2). The stock <c>SignatureDecoder</c> recurses before it calls its
/// provider, so it cannot be kept from overflowing the stack.
/// </summary>
internal sealed class SignatureReader(MetadataModule module)
{
    /// <summary>The most that the runtime accepts.</summary>
    private const int HighestRank = 32;

    // One inside another is read once: a chain that doubles at each link then fails on its size, not on time.
    private readonly ConcurrentDictionary<int, TypeSig> _nestedSpecifications = new();

    public MethodSig ReadMethod(BlobHandle signature)
    {
        BlobReader blob = module.Reader.GetBlobReader(signature);
        return ReadMethod(ref blob, 0);
    }

    /// <summary>A damaged one gives <c>object</c> for each type, so that its member can still be named and placed.</summary>
    public MethodSig ReadMethodOrAny(BlobHandle signature)
    {
        try
        {
            return ReadMethod(signature);
        }
        catch (BadImageFormatException damage)
        {
            MethodShape shape = ReadShape(signature);
            TypeSig result = shape.FirstTypeCode == SignatureTypeCode.Void ? KnownTypes.Void : KnownTypes.Object;
            TypeSig[] parameters = [.. Enumerable.Repeat(KnownTypes.Object, shape.ParameterCount)];
            return new MethodSig(shape.Header, shape.Arity, result, parameters) { Damage = damage };
        }
    }

    /// <summary>A damaged one has no parameters.</summary>
    public MethodShape ReadShape(BlobHandle signature)
    {
        try
        {
            BlobReader blob = module.Reader.GetBlobReader(signature);
            (SignatureHeader header, int arity, int count) = ReadHead(ref blob);
            return new MethodShape(header, (SignatureTypeCode)blob.ReadByte(), (short)arity, (short)count);
        }
        catch (BadImageFormatException)
        {
            return default;
        }
    }

    public TypeSig ReadField(BlobHandle signature)
    {
        BlobReader blob = module.Reader.GetBlobReader(signature);
        return blob.ReadSignatureHeader().Kind == SignatureKind.Field
            ? ReadType(ref blob, 0)
            : throw new BadImageFormatException("a field has a signature of another kind");
    }

    public TypeSig ReadType(EntityHandle handle) => ReadType(handle, 0);

    private TypeSig ReadType(EntityHandle handle, int depth) => handle.Kind == HandleKind.TypeSpecification
        ? ReadSpecification((TypeSpecificationHandle)handle, depth)
        : new NamedSig(module.Types.GetNamed(handle), isValueType: false, []);

    private TypeSig ReadSpecification(TypeSpecificationHandle handle, int depth)
    {
        int row = module.RowOf(handle, TableIndex.TypeSpec);
        BlobReader blob = module.Reader.GetBlobReader(module.Reader.GetTypeSpecification(handle).Signature);
        return depth == 0
            ? ReadType(ref blob, depth)
            : _nestedSpecifications.GetValueOrDefault(row) ?? (_nestedSpecifications[row] = ReadType(ref blob, depth));
    }

    private static (SignatureHeader Header, int Arity, int Count) ReadHead(ref BlobReader blob)
    {
        SignatureHeader header = blob.ReadSignatureHeader();
        return header.Kind is SignatureKind.Method or SignatureKind.Property
            ? (header, header.IsGeneric ? TypeSig.CheckParts(blob.ReadCompressedInteger()) : 0, ReadCount(ref blob))
            : throw new BadImageFormatException("a method or property has a signature of another kind");
    }

    private MethodSig ReadMethod(ref BlobReader blob, int depth)
    {
        (SignatureHeader header, int arity, int count) = ReadHead(ref blob);
        return new MethodSig(header, arity, ReadType(ref blob, depth), ReadTypes(ref blob, count, depth));
    }

    private TypeSig[] ReadTypes(ref BlobReader blob, int count, int depth)
    {
        TypeSig[] types = count == 0 ? [] : new TypeSig[count];
        int parts = 0;
        for (int i = 0; i < count; i++)
        {
            types[i] = ReadType(ref blob, depth);
            parts = TypeSig.CheckParts(parts + types[i].Parts);
        }

        return types;
    }

    private TypeSig ReadType(ref BlobReader blob, int depth)
    {
        TypeSig.CheckDepth(depth);
        int code = blob.ReadCompressedInteger();
        if (KnownTypes.Primitive(code) is { } primitive)
        {
            return primitive;
        }

        switch (code)
        {
            case (int)SignatureTypeKind.Class or (int)SignatureTypeKind.ValueType:
                return new NamedSig(module.Types.GetNamed(blob.ReadTypeHandle()), code == (int)SignatureTypeKind.ValueType, []);
            case (int)SignatureTypeCode.GenericTypeInstance:
                bool isValueType = blob.ReadCompressedInteger() == (int)SignatureTypeKind.ValueType;
                NamedType generic = module.Types.GetNamed(blob.ReadTypeHandle());
                int count = ReadCount(ref blob);
                return new NamedSig(generic, isValueType, ReadTypes(ref blob, count, depth + 1));
            case (int)SignatureTypeCode.SZArray:
                return new ArraySig(ReadType(ref blob, depth + 1), 1, isVector: true);
            case (int)SignatureTypeCode.Array:
                return new ArraySig(ReadType(ref blob, depth + 1), ReadRank(ref blob), isVector: false);
            case (int)SignatureTypeCode.Pointer:
                return new PointerSig(ReadType(ref blob, depth + 1));
            case (int)SignatureTypeCode.ByReference:
                return new ByRefSig(ReadType(ref blob, depth + 1));
            case (int)SignatureTypeCode.GenericTypeParameter or (int)SignatureTypeCode.GenericMethodParameter:
                return new TypeParameterSig(blob.ReadCompressedInteger(), code == (int)SignatureTypeCode.GenericMethodParameter);
            case (int)SignatureTypeCode.FunctionPointer:
                return new FunctionPointerSig(ReadMethod(ref blob, depth + 1));
            case (int)SignatureTypeCode.RequiredModifier or (int)SignatureTypeCode.OptionalModifier:
                TypeSig modifier = ReadType(blob.ReadTypeHandle(), depth + 1);
                return new ModifiedSig(ReadType(ref blob, depth + 1), modifier, code == (int)SignatureTypeCode.RequiredModifier);
            case (int)SignatureTypeCode.Sentinel or (int)SignatureTypeCode.Pinned:
                return ReadType(ref blob, depth + 1);
            default:
                throw new BadImageFormatException($"a signature holds the unknown type code 0x{code:X2}");
        }
    }

    /// <summary>Reads an array's shape. Sizes and lower bounds are no part of its type.</summary>
    private static int ReadRank(ref BlobReader blob)
    {
        int rank = blob.ReadCompressedInteger();
        for (int list = 0; list < 2; list++)
        {
            for (int left = ReadCount(ref blob); left > 0; left--)
            {
                blob.ReadCompressedInteger();
            }
        }

        return rank is >= 1 and <= HighestRank ? rank : throw new BadImageFormatException($"an array has rank {rank}");
    }

    private static int ReadCount(ref BlobReader blob)
    {
        int count = blob.ReadCompressedInteger();
        if (count > Limits.SignatureParts && count > blob.RemainingBytes)
        {
            throw LimitExceededException.For($"a signature that claims {count} items", Limits.SignatureParts, "parts");
        }

        return count <= blob.RemainingBytes
            ? TypeSig.CheckParts(count)
            : throw new BadImageFormatException($"a signature claims {count} items and has {blob.RemainingBytes} bytes left");
    }
}
