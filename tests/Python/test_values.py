import array
import asyncio
import datetime as dt
import io
import pathlib
import random
import unittest
import uuid
from decimal import Decimal

from support import dotnet, often
from Shop import Take
from System import Array, Byte, DateTime, DateTimeKind, Int128, String
from System.Collections.Generic import Dictionary, List
from System.IO import MemoryStream, Path, StreamReader, StreamWriter
from System.Numerics import BigInteger


class Values(unittest.TestCase):
    def test_a_value_boxes_as_its_literal(self):
        values = [None, True, 5, 2**31, 2**40, 2**63, 2**64, 1.5, "a", b"a", Decimal(1), uuid.uuid4(), dt.timedelta(1), dt.date.today()]
        names = "null Boolean Int32 UInt32 Int64 UInt64 Numerics.BigInteger Double String Byte[] Decimal Guid TimeSpan DateOnly".split()
        self.assertEqual(often(lambda: [Take.Kind(value).removeprefix("System.") for value in values]), names)
        self.assertIn("List`1[System.Object]", Take.Kind([1]))
        self.assertIn("Dictionary`2[System.String,System.Object]", Take.Kind({"a": 1}))

    def test_any_text_and_number_comes_back_whole(self):
        draw = random.Random(1)
        letters = "a\0é\ufeff\ud800😀"
        for _ in range(500):
            text = "".join(draw.choices(letters, k=draw.randrange(5)))
            number = draw.getrandbits(draw.randrange(1, 200)) * draw.choice([1, -1])
            self.assertEqual((Take.Text(text), dotnet.to_python(Take.Same(number))), (text, number))
        self.assertEqual(int(Int128.Abs(-2**100)), 2**100)
        self.assertEqual(int(BigInteger.Pow(2, 70) + 1), 2**70 + 1)
        self.assertEqual(repr(Take.Same(Decimal("1.10"))), "Decimal('1.10')")
        self.assertRaises(OverflowError, Take.Same, Decimal("1e40"))
        self.assertRaises(OverflowError, Take.Byte, 2**70)

    def test_times_and_paths(self):
        zone = dt.timezone(dt.timedelta(hours=2))
        aware = dt.datetime(2020, 1, 2, 3, 4, 5, 6, zone)
        for value in (aware, aware.replace(tzinfo=None), aware.date(), aware.time(), dt.timedelta(-1, 2, 3), uuid.uuid4()):
            self.assertEqual(repr(dotnet.to_python(Take.Same(value))), repr(value))
        utc = Take.Echo[DateTime](aware)
        self.assertEqual((utc.Kind, utc.Hour), (DateTimeKind.Utc, 1))
        self.assertEqual(Path.GetExtension(pathlib.Path("a/b.txt")), ".txt")

    def test_collections_are_copied_in_and_converted_out(self):
        self.assertEqual(Take.Total({"a": [1, 2], "b": (3,)}, {4}), 10)
        nested = {"a": [1, {"b": None}], "c": (1, "x"), "d": {2}}
        self.assertEqual(dotnet.to_python(Take.Same(nested)), nested)
        self.assertEqual(dotnet.to_python(Dictionary[int, List[str]]({1: ["a"]})), {1: ["a"]})
        self.assertEqual(String.Join("-", [1, 2]), "1-2")
        endless = []
        endless.append(endless)
        self.assertRaisesRegex(TypeError, "holds itself", Take.Same, endless)

    def test_other_iterables_are_lazy(self):
        self.assertEqual(Take.First(1 // number for number in (1, 0)), 1)
        self.assertEqual((Take.Twice(range(4)), String.Join(",", (n * n for n in range(3)))), (10, "0,1,4"))
        self.assertEqual(list(Array[str]({"a": 1}.keys())), ["a"])
        self.assertRaisesRegex(RuntimeError, "twice", Take.Twice, iter([1]))

    def test_any_other_object_comes_back_as_itself(self):
        for value in (object(), print, lambda: 1, iter([]), Values):
            self.assertIs(Take.Same(value), value)


class Buffers(unittest.TestCase):
    def test_a_span_borrows_and_an_array_is_copied_back(self):
        numbers, target = array.array("i", [0, 0]), bytearray(4)
        self.assertIsNone(Take.Fill(numbers))
        self.assertEqual((MemoryStream(b"abc").Read(target, 1, 3), target, list(numbers)), (3, b"\0abc", [7, 7]))
        target.clear()
        grid = memoryview(array.array("d", [1, 2, 3, 4])).cast("B").cast("d", (2, 2))
        Take.FillArray(grid)
        self.assertEqual(grid.tolist(), [[1, 2], [2, 4]])

    def test_a_view_with_gaps_is_copied_both_ways(self):
        numbers = array.array("i", [0, 0, 0])
        Take.Fill(memoryview(numbers)[::2])
        self.assertEqual(list(numbers), [7, 0, 7])

    def test_format_and_writability_decide_what_fits(self):
        self.assertEqual(Take.Length(b"abc"), 3)
        self.assertRaisesRegex(TypeError, "read-only", Take.Keep, b"abc")
        self.assertRaisesRegex(TypeError, "buffer of double", Take.Fill, array.array("d", [0]))

    def test_a_memory_shares_the_buffer(self):
        shared = bytearray(b"a")
        memory = Take.Keep(shared)
        shared[0] = 98
        self.assertEqual(dotnet.to_python(memory), b"b")

    def test_an_array_is_copied_back_when_the_task_ends(self):
        async def fill(target):
            await Take.FillLater(target)
            return bytes(target)

        self.assertEqual(asyncio.run(fill(bytearray(1))), b"\x09")

    def test_an_array_is_a_buffer(self):
        numbers = Array[int]([1, 2])
        memoryview(numbers)[1] = 5
        self.assertEqual((numbers[1], bytes(Array[Byte](b"ab")), memoryview(Array[float](0)).format), (5, b"ab", "d"))
        self.assertRaises(TypeError, memoryview, Array[str](1))

    def test_a_binary_file_is_a_stream(self):
        file = io.BytesIO()
        with StreamWriter(file) as writer:
            writer.Write("Zoë")
        file.seek(0)
        self.assertEqual(StreamReader(file).ReadToEnd(), "Zoë")
        self.assertRaises(TypeError, StreamReader, io.StringIO())

    def test_numpy(self):
        try:
            import numpy
        except ImportError:
            self.skipTest("this Python has no NumPy")
        grid = numpy.asfortranarray([[1.0, 2.0], [3.0, 4.0]])
        Take.FillArray(grid)
        self.assertEqual((grid[1, 0], Take.Pick(numpy.int64(3)), numpy.asarray(Array[int]([1, 2])).sum()), (2, "int", 3))
