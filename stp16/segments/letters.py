r"""Printable ASCII on 14 and 16 segments.

A shape is spelt by its strokes. 1 to 6 are the halves of the three bars, and "." is the point.

     --- a ---      -1- -2-
    |\   |   /|
    f h  j  k b
    |  \ | /  |
     --- g ---      -3- -4-
    |  / | \  |
    e l  m  n c
    |/   |   \|
     --- d ---      -5- -6-
"""

from ..checks import integer
from .shapes import Speller

# One string, because a dict of as many would take four times the RAM.
_SHAPES = (
    " 0=abcdefkl 1=bck 2=abged 3=abcd4 4=fgbc 5=afgcd 6=afgecd 7=abc 8=abcdefg 9=abcdfg"
    " A=abcefg B=abcdjm4 C=adef D=abcdjm E=adef3 F=aef3 G=acdef4 H=bcefg I=adjm J=bcde"
    " K=ef3kn L=def M=bcefhk N=bcefhn O=abcdef P=abefg Q=abcdefn R=abefgn S=ah4cd T=ajm"
    " U=bcdef V=efkl W=bcefln X=hkln Y=hkm Z=adkl"
    " a=abcdeg b=cdefg c=deg d=bcdeg e=de3l f=kgm g=abcd4h h=cefg i=m j=bcd k=jmkn l=ef"
    " m=cegm n=ceg o=cdeg p=aef3k q=abc4h r=e3 s=4nd t=defg u=cde v=el w=celn x=gln"
    " y=bcd4j z=3ld"
    " !=bc. \"=fj #=bcdgjm $=acdfgjm %=fklc &=ahk3edn '=j (=kn )=hl *=ghjklmn +=gjm ,=l"
    " -=g /=kl :=jm ;=jl <=kn ==gd >=hl ?=ab4m @=abdef4j [=adef \\=hn ]=abcd ^=ln _=d"
    " `=h {=ad3hl |=jm }=ad4kn ~=fhk \u00b0=abfg  = "
)
# What looks better with the top and bottom bars in halves.
_SHAPES_OF_16 = (
    " a=3em56 b=fe3m5 c=3e5 d=jm3e5 e=3el5 f=2jmg g=1fj3m5 h=fe3m i=1m j=2bc6 l=jm6 n=e3m"
    " o=e3m5 p=1fj3e q=1fj3m s=1f3m5 t=jmg6 u=em5 y=fj3m5 z=3l5"
    " %=1fjgklmc6 :=35 [=2jm6 ]=1jm5 {=2jm63 }=1jm54 \u00b0=1fj3 "
)
_BITS = {14: "abcdef34hjklmn.", 16: "12bc56ef34hjklmn."}
_HALVES = {"a": "12", "g": "34", "d": "56"}


def check_segments(segments: object) -> int:
    strokes = integer(segments)
    if strokes is None or strokes not in _BITS:
        kind = TypeError if strokes is None else ValueError
        raise kind("segments=%r: give 14 or 16, or use Segments for 7" % (segments,))
    return strokes


class LetterSpeller(Speller):
    def built_in(self, character: str) -> "int | None":
        if character == ".":
            return self.point or None
        names = _BITS[self.segments]
        for table in (_SHAPES_OF_16, _SHAPES) if self.segments == 16 else (_SHAPES,):
            _, found, rest = table.partition(" %s=" % character)
            if found:
                strokes = rest[: rest.find(" ")]
                halved = "".join([each if each in names else _HALVES[each] for each in strokes])
                shape = sum([1 << names.find(each) for each in halved])
                return shape & self.all_bits  # "!" does without its point
        return None

    def refusal(self, character: str) -> str:
        if character == ".":
            return "nothing is wired to show '.': add each digit's point to channels="
        return "%d segments cannot show %r: use printable ASCII, or draw it in glyphs=" % (
            self.segments,
            character,
        )
