"""The compiled part of the beam search. structs.pxd describes the data that it shares."""
