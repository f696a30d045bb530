% -*- coding: utf-8 -*-

fstructure('Der Mann sieht die Bücher.',
	% Properties:
	[
	'fsmt_version'('1')
	],
	% Choices:
	[

	],
	% Equivalences:
	[

	],
	% Constraints:
	[
	cf(1,eq(attr(var(0),'PRED'),semform('sehen',0,[var(3),var(1)],[]))),
	cf(1,eq(attr(var(0),'OBJ'),var(1))),
	cf(1,eq(attr(var(0),'SUBJ'),var(3))),
	cf(1,eq(attr(var(0),'UPOS'),'VERB')),
	cf(1,eq(attr(var(0),'END'),'.')),
	cf(1,eq(attr(var(0),'NUM'),'sing')),
	cf(1,eq(attr(var(0),'PERS'),'3')),
	cf(1,eq(attr(var(0),'TENSE'),'pres')),
	cf(1,eq(attr(var(0),'VFORM'),'fin')),
	cf(1,eq(attr(var(1),'PRED'),semform('Buch',1,[],[]))),
	cf(1,eq(attr(var(1),'SPEC'),var(2))),
	cf(1,eq(attr(var(1),'UPOS'),'NOUN')),
	cf(1,eq(attr(var(1),'CASE'),'acc')),
	cf(1,eq(attr(var(1),'GEND'),'neut')),
	cf(1,eq(attr(var(1),'NUM'),'plur')),
	cf(1,eq(attr(var(2),'PRED'),semform('der',2,[],[]))),
	cf(1,eq(attr(var(2),'UPOS'),'DET')),
	cf(1,eq(attr(var(2),'CASE'),'acc')),
	cf(1,eq(attr(var(2),'NUM'),'plur')),
	cf(1,eq(attr(var(3),'PRED'),semform('Mann',3,[],[]))),
	cf(1,eq(attr(var(3),'SPEC'),var(4))),
	cf(1,eq(attr(var(3),'UPOS'),'NOUN')),
	cf(1,eq(attr(var(3),'CASE'),'nom')),
	cf(1,eq(attr(var(3),'GEND'),'masc')),
	cf(1,eq(attr(var(3),'NUM'),'sing')),
	cf(1,eq(attr(var(4),'PRED'),semform('der',4,[],[]))),
	cf(1,eq(attr(var(4),'UPOS'),'DET')),
	cf(1,eq(attr(var(4),'CASE'),'nom')),
	cf(1,eq(attr(var(4),'GEND'),'masc')),
	cf(1,eq(attr(var(4),'NUM'),'sing'))
	],
	% C-Structure:
	[

	]).

fstructure('Der Mann hat die Bücher gesehen.',
	% Properties:
	[
	'fsmt_version'('1')
	],
	% Choices:
	[

	],
	% Equivalences:
	[

	],
	% Constraints:
	[
	cf(1,eq(attr(var(0),'PRED'),semform('sehen',0,[var(3),var(1)],[]))),
	cf(1,eq(attr(var(0),'OBJ'),var(1))),
	cf(1,eq(attr(var(0),'SUBJ'),var(3))),
	cf(1,eq(attr(var(0),'UPOS'),'VERB')),
	cf(1,eq(attr(var(0),'END'),'.')),
	cf(1,eq(attr(var(0),'NUM'),'sing')),
	cf(1,eq(attr(var(0),'PERF'),'+')),
	cf(1,eq(attr(var(0),'PERS'),'3')),
	cf(1,eq(attr(var(0),'TENSE'),'pres')),
	cf(1,eq(attr(var(0),'VFORM'),'fin')),
	cf(1,eq(attr(var(1),'PRED'),semform('Buch',1,[],[]))),
	cf(1,eq(attr(var(1),'SPEC'),var(2))),
	cf(1,eq(attr(var(1),'UPOS'),'NOUN')),
	cf(1,eq(attr(var(1),'CASE'),'acc')),
	cf(1,eq(attr(var(1),'GEND'),'neut')),
	cf(1,eq(attr(var(1),'NUM'),'plur')),
	cf(1,eq(attr(var(2),'PRED'),semform('der',2,[],[]))),
	cf(1,eq(attr(var(2),'UPOS'),'DET')),
	cf(1,eq(attr(var(2),'CASE'),'acc')),
	cf(1,eq(attr(var(2),'NUM'),'plur')),
	cf(1,eq(attr(var(3),'PRED'),semform('Mann',3,[],[]))),
	cf(1,eq(attr(var(3),'SPEC'),var(4))),
	cf(1,eq(attr(var(3),'UPOS'),'NOUN')),
	cf(1,eq(attr(var(3),'CASE'),'nom')),
	cf(1,eq(attr(var(3),'GEND'),'masc')),
	cf(1,eq(attr(var(3),'NUM'),'sing')),
	cf(1,eq(attr(var(4),'PRED'),semform('der',4,[],[]))),
	cf(1,eq(attr(var(4),'UPOS'),'DET')),
	cf(1,eq(attr(var(4),'CASE'),'nom')),
	cf(1,eq(attr(var(4),'GEND'),'masc')),
	cf(1,eq(attr(var(4),'NUM'),'sing'))
	],
	% C-Structure:
	[

	]).
