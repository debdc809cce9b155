<c74object name="oscfollower.midi" module="oscfollower" category="oscfollower">
	<digest>follow a player's MIDI notes, and get the cues</digest>
	<description>follow a player's MIDI notes, and get the cues</description>
	<inletlist>
		<inlet id="0">
			<digest>Sends a note.</digest>
		</inlet>
		<inlet id="1">
			<digest>That of the next note. 0 ends the note.</digest>
		</inlet>
		<inlet id="2">
			<digest>Any message of the OSC reference, such as /goto 12 or /next.</digest>
		</inlet>
	</inletlist>
	<outletlist>
		<outlet id="0">
			<digest>The number of each cue as it fires.</digest>
		</outlet>
		<outlet id="1">
			<digest>All that the daemon sends, the cues' own messages too. Pick them out with route.</digest>
		</outlet>
		<outlet id="2">
			<digest>1 while the daemon's heartbeat is heard, and 0 when it stops.</digest>
		</outlet>
	</outletlist>
	<objarglist>
		<objarg name="port" optional="1" type="int">
			<digest>The daemon's port, 9000 if left out (its --port).</digest>
			<description>The daemon's port, 9000 if left out (its --port).</description>
		</objarg>
		<objarg name="reply port" optional="1" type="int">
			<digest>The port that the daemon sends to, 9001 if left out (its --send).</digest>
			<description>The port that the daemon sends to, 9001 if left out (its --send).</description>
		</objarg>
	</objarglist>
</c74object>
