<c74object name="oscfollower.remote" module="oscfollower" category="oscfollower">
	<digest>talk to the daemon from anywhere in a patch</digest>
	<description>talk to the daemon from anywhere in a patch</description>
	<inletlist>
		<inlet id="0">
			<digest>Any message of the OSC reference, such as /goto 12 or /next.</digest>
		</inlet>
	</inletlist>
	<outletlist>
		<outlet id="0">
			<digest>All that the daemon sends, the cues' own messages too. Pick them out with route.</digest>
		</outlet>
		<outlet id="1">
			<digest>1 while the daemon's heartbeat is heard, and 0 when it stops.</digest>
		</outlet>
	</outletlist>
	<objarglist>
		<objarg name="port" optional="1" type="int">
			<digest>The daemon's port, 9000 if left out (its --port).</digest>
			<description>The daemon's port, 9000 if left out (its --port).</description>
		</objarg>
	</objarglist>
</c74object>
