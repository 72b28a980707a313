using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace MetaFFI.Idl.Dotnet.Harness.HandBuilt;

/// <summary>Signature blobs, byte by byte (ECMA-335 II.23.2), with no check that they make sense.</summary>
public static class Sig
{
    public static byte[] Void => [0x01];

    public static byte[] Int => [0x08];

    public static byte[] Long => [0x0A];

    public static byte[] Text => [0x0E];

    public static byte[] Static(byte[] result, params byte[][] parameters) => [0x00, .. Number(parameters.Length), .. result, .. parameters.SelectMany(each => each)];

    public static byte[] Instance(byte[] result, params byte[][] parameters) => [0x20, .. Static(result, parameters)[1..]];

    public static byte[] Class(EntityHandle type) => [0x12, .. Token(type)];

    public static byte[] ValueType(EntityHandle type) => [0x11, .. Token(type)];

    public static byte[] Generic(EntityHandle type, params byte[][] arguments) => [0x15, .. Class(type), .. Number(arguments.Length), .. arguments.SelectMany(each => each)];

    public static byte[] TypeParameter(int index) => [0x13, .. Number(index)];

    public static byte[] Array(byte[] element, int depth = 1) => [.. Enumerable.Repeat((byte)0x1D, depth), .. element];

    public static byte[] Optional(EntityHandle modifier, byte[] type) => [0x20, .. Token(modifier), .. type];

    public static byte[] Number(int value)
    {
        var blob = new BlobBuilder();
        blob.WriteCompressedInteger(value);
        return blob.ToArray();
    }

    private static byte[] Token(EntityHandle type) => Number(CodedIndex.TypeDefOrRefOrSpec(type));
}
